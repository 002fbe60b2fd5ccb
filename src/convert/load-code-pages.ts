/** It stands apart, so that an entry which has no use for the tables does not bring them into a bundle. */
export const loadCodePages = (): Promise<unknown> => import("./all-code-pages.js");
