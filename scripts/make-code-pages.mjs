// Copies the single-byte character sets out of iconv-lite, whose own code needs Node's Buffer. The build runs it, and its
// result is not committed.
import { writeFileSync } from "node:fs";
import iconv from "iconv-lite";

export const CODE_PAGES = "src/convert/code-pages.json";

const BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
const ASCII = BYTES.toString("latin1", 0, 0x80);
const A_CHARACTER_OF_UTF_8 = Buffer.from("é");

/** In a single-byte set, each byte is one character whatever stands beside it. */
function charactersOf(name) {
  const characters = iconv.decode(BYTES, name);
  return characters.length === 256 && iconv.decode(A_CHARACTER_OF_UTF_8, name).length === 2 ? characters : undefined;
}

export function makeCodePages() {
  // The list of names is filled in by the first look-up.
  iconv.encodingExists("latin1");
  const namesByCharacters = new Map();
  for (const name of Object.keys(iconv.encodings).filter((one) => /^[\da-z]+$/.test(one))) {
    const characters = charactersOf(name)?.replace(ASCII, "");
    if (characters) namesByCharacters.set(characters, [...(namesByCharacters.get(characters) ?? []), name]);
  }
  const sets = Object.fromEntries([...namesByCharacters].map(([characters, names]) => [names.join(" "), characters]));
  writeFileSync(CODE_PAGES, JSON.stringify(sets));
}
