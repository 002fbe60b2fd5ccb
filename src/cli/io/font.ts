import { table } from "../../convert/catalogue.js";
import { type FontFile, LARGEST_FONT } from "../../formats/pictures/glyphs/font.js";
import { blame } from "../../host/faults.js";
import { joinBytes } from "../../util/bytes.js";
import { TermconvError } from "../../util/errors.js";
import { isFolder } from "./folders.js";
import { inputName, openInput } from "./input.js";

async function read(path: string): Promise<FontFile> {
  if (isFolder(path)) throw new TermconvError("this is a folder: give --font one font file");
  const input = await openInput(path);
  const parts: Uint8Array[] = [];
  try {
    for await (const { bytes } of input.stream) {
      parts.push(Uint8Array.from(bytes));
      if (input.read > LARGEST_FONT) break;
    }
  } finally {
    input.close();
  }
  return table("readFontFile")(joinBytes(parts));
}

/** What `--font` names. It is read before any input, so a bad one stops a batch before that has begun. */
export const loadFont = (path: string): Promise<FontFile> => read(path).catch(blame(inputName(path)));
