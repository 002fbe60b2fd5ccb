/** The columns from `left` to just before `right`. */
export interface Columns {
  readonly left: number;
  readonly right: number;
}

export const overlaps = (one: Columns, other: Columns): boolean => one.left < other.right && other.left < one.right;

export const contains = (outer: Columns, inner: Columns): boolean =>
  outer.left <= inner.left && inner.right <= outer.right;

export const sameColumns = (one: Columns, other: Columns): boolean =>
  one.left === other.left && one.right === other.right;
