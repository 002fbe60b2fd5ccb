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

/** Whether the cells from `from` to just before `to` lie on both sides of the left or the right edge of these columns. */
export const crossesEdge = (from: number, to: number, { left, right }: Columns): boolean =>
  (from < left && to > left) || (from < right && to > right);
