// Which golden file belongs to which test.
import { createHash } from "node:crypto";
import { GOLDEN_SUFFIX } from "../golden/header.js";

/** The longest stem, in bytes. It leaves ample room within the 255 that a file system allows for a name. */
const MOST_BYTES = 120;

/** The stem that release 0.1 gave a test's files. Two tests can share it, and it can be too long. */
export const releasedStem = (name: string): string => name.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 120);

/** `namesakes` is how many earlier tests of the file have the same name. */
export function stemOf(name: string, namesakes: number): string {
  // Only a name of lower-case words gives a stem that is unique without a hash, even where file names ignore case.
  if (namesakes === 0 && name.length <= MOST_BYTES && /^[a-z\d]+( [a-z\d]+)*$/.test(name)) return releasedStem(name);
  const letters = [
    ...name
      .normalize()
      .replace(/[^\p{L}\p{M}\p{N}]+/gu, "-")
      .replace(/^-/, ""),
  ].slice(0, MOST_BYTES);
  while (Buffer.byteLength(letters.join("")) > MOST_BYTES) letters.pop();
  const hash = createHash("sha256")
    .update(JSON.stringify([name, namesakes]))
    .digest("hex");
  return `${letters.join("").replace(/-$/, "")}_${hash.slice(0, 8)}`;
}

export const fileName = (stem: string, nth: number): string => `${stem}-${nth}${GOLDEN_SUFFIX}`;

/** The stem of a name that `fileName` may have made. macOS can return a name with its accents decomposed. */
export const stemIn = (file: string): string | undefined => /^(.*)-\d+\.golden$/s.exec(file.normalize())?.[1];
