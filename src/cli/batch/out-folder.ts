// The folder that a batch writes to. termconv chooses the names in it, so a symbolic link there is never followed.
import { lstatSync, mkdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { dirname, sep } from "node:path";
import { GALLERY_MARK, type MadeFile, madeFilesIn } from "../../formats/gallery.js";
import { outputFault } from "../../host/faults.js";
import { identity, inFolder, isLink, nameOf, osPath, realPath, statOf } from "../../host/paths.js";
import { hexByte, TermconvError } from "../../util/errors.js";
import type { Flags } from "../args/flags.js";
import { onExit } from "../io/exit.js";
import { say } from "../io/messages.js";
import { type Destination, openOutput, writeWhole } from "../io/output.js";

export const INDEX = "index.html";

/** A name's own bytes, which need not be UTF-8, in a form that can only be read as a relative path. */
export const urlOf = (path: string): string =>
  Buffer.from(osPath(path.replaceAll(sep, "/")))
    .toString("latin1")
    .replace(/[^\w./~-]/g, (char) => `%${hexByte(char.charCodeAt(0))}`);

const pathOfUrl = (url: string): string =>
  nameOf(
    Buffer.from(
      url.replace(/%(..)/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16))),
      "latin1",
    ),
  ).replaceAll("/", sep);

/** Names that are one file on macOS and Windows. */
const folded = (path: string): string => path.normalize("NFD").toUpperCase();

/** Returns the page if termconv wrote it. Any other page is someone's own work. */
function readGallery(file: string): string | undefined {
  try {
    const page = statOf(file)?.isFile() && !isLink(file) ? readFileSync(osPath(file), "latin1") : "";
    return page.includes(GALLERY_MARK) ? page : undefined;
  } catch {
    return undefined;
  }
}

export class OutFolder {
  readonly hasGallery: boolean;
  /** What galleries have made here, by its path from the folder. */
  private readonly made = new Map<string, MadeFile>();
  private readonly galleryFiles: Set<string>;
  /** What this run has written, by its folded path. */
  private readonly written = new Map<string, { readonly name: string; readonly source: string }[]>();
  /**
   * The new files that no page lists yet. A later run would not recognise them, so they are removed if this run is cut
   * short.
   */
  private readonly unlisted: string[] = [];

  constructor(
    readonly path: string,
    private readonly flags: Flags,
  ) {
    const page = readGallery(this.pathOf(INDEX));
    this.hasGallery = page !== undefined;
    for (const file of madeFilesIn(page ?? "")) {
      const name = pathOfUrl(file.url);
      const staysInside = name.split(sep).every((part) => !/^\.{0,2}$/.test(part));
      if (staysInside && !this.linkOnWayTo(name) && statOf(this.pathOf(name))?.isFile()) this.made.set(name, file);
    }
    const own = [...this.made.keys()].filter((name) => this.isAsMade(name));
    this.galleryFiles = new Set([...own, ...(page ? [INDEX] : [])].map((name) => realPath(this.pathOf(name))));
    if (flags.index) onExit(() => this.removeAll(this.unlisted));
  }

  pathOf(name: string): string {
    return inFolder(this.path, name);
  }

  /** Whether an earlier gallery made that file. */
  isFromGallery(path: string): boolean {
    return this.galleryFiles.size > 0 && this.galleryFiles.has(realPath(path));
  }

  /** Opens a file for what is made of the input at `input`, whose name in the batch is `source`. */
  async open(name: string, input: string, source: string): Promise<Destination> {
    const path = this.pathOf(name);
    const link = this.linkOnWayTo(name);
    if (link) throw new TermconvError(`its output would go through the symbolic link ${link}: move that away`);
    const twin = this.twinOf(name);
    if (twin) throw new TermconvError(`its output ${path} would overwrite that of ${twin.source}: rename one`);
    this.makeFolderFor(name);
    // A gallery is made to be published, so its files have the usual modes.
    const destination = await openOutput(path, { isNamed: false, inputs: this.flags.index ? [] : [input] });
    const commit = (): void => {
      const isNew = !statOf(path);
      destination.commit();
      this.written.set(folded(name), [...(this.written.get(folded(name)) ?? []), { name, source }]);
      if (isNew) this.unlisted.push(name);
      this.made.set(name, { url: urlOf(name), source: urlOf(source), bytes: Number(statOf(path)?.size) });
    };
    return { ...destination, commit };
  }

  /** Removes what earlier galleries made for the inputs that have left. */
  removeStale(hasLeft: (source: string) => boolean): void {
    const stale = [...this.made].filter(([, { source }]) => hasLeft(pathOfUrl(source))).map(([name]) => name);
    for (const name of stale) {
      const isReplaced = this.twinOf(name) !== undefined;
      if (!isReplaced && this.isAsMade(name)) this.removeAll([name]);
      else if (!isReplaced && !this.flags.quiet)
        say(`${this.pathOf(name)}: its input has left the gallery, but it stays, since it has been changed`);
      this.made.delete(name);
    }
  }

  async writeIndex(pageFor: (made: readonly MadeFile[]) => string): Promise<void> {
    this.makeFolderFor(INDEX);
    await writeWhole(this.pathOf(INDEX), pageFor([...this.made.values()]), { isNamed: false });
    this.unlisted.length = 0;
  }

  /** A file that this run has written under another name, which this file system takes for the same. */
  private twinOf(name: string): { readonly source: string } | undefined {
    const identityOf = (one: string): string | undefined => {
      const stats = statOf(this.pathOf(one));
      return stats && identity(stats);
    };
    return this.written.get(folded(name))?.find((other) => identityOf(other.name) === identityOf(name));
  }

  private linkOnWayTo(name: string): string | undefined {
    const parts = name.split(sep);
    return parts.map((_, at) => this.pathOf(parts.slice(0, at + 1).join(sep))).find(isLink);
  }

  private isAsMade(name: string): boolean {
    const bytes = this.made.get(name)?.bytes;
    return bytes === undefined || bytes === lstatSync(osPath(this.pathOf(name)), { throwIfNoEntry: false })?.size;
  }

  private makeFolderFor(name: string): void {
    const folder = dirname(this.pathOf(name));
    try {
      mkdirSync(osPath(folder), { recursive: true });
    } catch (error) {
      throw outputFault(folder, error);
    }
  }

  /** Removes the files, and any folders that they leave empty, since those have the names of inputs too. */
  private removeAll(names: readonly string[]): void {
    for (const name of names) {
      try {
        rmSync(osPath(this.pathOf(name)), { force: true });
      } catch (error) {
        throw outputFault(this.pathOf(name), error);
      }
      try {
        for (let folder = dirname(name); folder !== "."; folder = dirname(folder))
          rmdirSync(osPath(this.pathOf(folder)));
      } catch {
        // The folder holds other files.
      }
    }
  }
}
