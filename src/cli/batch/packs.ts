// To a batch, a ZIP is a folder.
import { basename, sep } from "node:path";
import { ZIP_MAGIC } from "../../detect/kind.js";
import { pathInput } from "../../host/files.js";
import { inFolder, STDIN, statOf } from "../../host/paths.js";
import type { PackedFile } from "../../host/zip.js";
import { byteString } from "../../util/bytes.js";
import type { FoundFile } from "../io/folders.js";

export interface InPack {
  /** The ZIP's own path. */
  readonly zip: string;
  readonly file: PackedFile;
}

const SUFFIX = /(?<=.)\.zip$/i;

function startsAsZip(path: string): boolean {
  try {
    const [first] = pathInput(path).stream;
    return ZIP_MAGIC.test(byteString(first.bytes.subarray(0, 8)));
  } catch {
    // The fault is met again, and told, when the file is converted.
    return false;
  }
}

/** Many documents and programs are ZIPs inside, so a file must have the name of a ZIP unless it is the only operand. */
export function isPack({ path, below }: FoundFile, isAlone: boolean): boolean {
  const isFile = path !== STDIN && statOf(path)?.isFile() === true;
  return isFile && (SUFFIX.test(below ?? path) || (isAlone && below === undefined && startsAsZip(path)));
}

export const packName = (path: string): string => basename(path).replace(SUFFIX, "");

/**
 * A ZIP among other inputs gets its own output folder, since most have a FILE_ID.DIZ. The folder's name must differ
 * from that of an unpacked copy beside the ZIP.
 */
function folderFor({ path, below }: FoundFile, isAlone: boolean): string {
  if (isAlone && below === undefined) return "";
  const name = (below ?? basename(path)).replace(SUFFIX, "");
  return statOf(path.replace(SUFFIX, "")) ? `${name}-zip` : name;
}

/** Lists a ZIP's files in the order of their names, as for a folder. */
export async function filesInPack(
  pack: FoundFile,
  isAlone: boolean,
): Promise<(Required<FoundFile> & { readonly packed: InPack })[]> {
  const files = await (await import("../../host/zip.js")).filesInZip(pack.path);
  const folder = folderFor(pack, isAlone);
  return files
    .map((file) => ({ name: file.steps.join(sep), packed: { zip: pack.path, file } }))
    .sort((one, other) => (one.name < other.name ? -1 : one.name > other.name ? 1 : 0))
    .map(({ name, packed }) => ({ path: inFolder(pack.path, name), below: inFolder(folder, name), packed }));
}
