// Runs a batch, which is a conversion or `screen` with --out-dir.
import { basename, extname, resolve, sep } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { lookAhead } from "../../capture/stream.js";
import { runNow } from "../../convert/feed.js";
import { hiddenInWords, type Tally } from "../../convert/tally.js";
import { Archive, WEB_IMAGES, ZIP_KIND } from "../../detect/kind.js";
import { hasArtName } from "../../dialects/kit/odds.js";
import type { PictureOptions } from "../../formats/format.js";
import { type Exhibit, galleryPage, type Refusal } from "../../formats/gallery.js";
import { openPicture } from "../../formats/pictures/open-picture.js";
import { faultText, OutputError } from "../../host/faults.js";
import { inFolder, STDIN, statOf } from "../../host/paths.js";
import { Losses } from "../../paint/losses.js";
import type { Screen } from "../../screen/screen.js";
import { viewOf } from "../../util/ascii.js";
import { NoStream, plural } from "../../util/errors.js";
import { Output } from "../../util/output.js";
import type { Flags } from "../args/flags.js";
import { type CommandReading, type OpenCapture, useCapture } from "../io/captures.js";
import { isFolder } from "../io/folders.js";
import { counted, inputName, type OpenInput, openInput } from "../io/input.js";
import { fail, lossesInWords, reportLosses, say } from "../io/messages.js";
import type { Destination, Write } from "../io/output.js";
import { type Progress, progressFor } from "../io/progress.js";
import { findInputs, tellSkipped } from "./inputs.js";
import { INDEX, OutFolder, urlOf } from "./out-folder.js";
import { packName } from "./packs.js";
import { type Placement, planBatch } from "./plan.js";

/**
 * Gives a gallery the screen for a thumbnail. It is called after a single screen is drawn, but before a whole stream
 * is.
 */
type Watch = (screen: Screen, picture: PictureOptions) => void;

/** One input, and where its result goes. */
export interface Assignment {
  readonly path: string;
  readonly capture: OpenCapture;
  readonly write: Write;
  readonly progress?: Progress | undefined;
  readonly watch?: Watch | undefined;
}

interface Batch {
  readonly outDir: string;
  readonly extension: string;
  readonly flags: Flags;
  readonly reading: CommandReading;
  /** Converts one input, and returns its losses. */
  work(assignment: Assignment): Promise<Tally>;
}

interface Other extends Refusal {
  readonly path: string;
}

interface Done extends Exhibit {
  /** How many hidden characters were left out. */
  readonly hidden: number;
}

/** A thumbnail has this many rows, which hold most screens whole, and the top of a tall picture. */
const THUMBNAIL_ROWS = 32;
const PNG_WIDTH_OFFSET = 16;

/** Returns a function that gives the PNG. */
function startThumbnail(screen: Screen, picture: PictureOptions, reveal: boolean | undefined): () => Uint8Array {
  const out = new Output();
  const context = { screen, out, title: "", losses: new Losses(), reveal, picture: { ...picture, scale: 1 } };
  const emitter = openPicture(context, { kind: "png", isWhole: true, cutAt: THUMBNAIL_ROWS });
  return () => {
    for (const _ of emitter.strips());
    return out.take();
  };
}

const openJob = async ({ input, packed }: Placement): Promise<OpenInput> =>
  packed ? counted(await packed.file.open()) : openInput(input);

/** The file on disk that holds the input. */
const fileOf = ({ input, packed }: Placement): string => packed?.zip ?? input;

/** A pack's own image goes into a gallery as it is. Its name gets the right ending, so that no browser takes it for a page. */
async function copyImage(job: Placement, out: OutFolder): Promise<Done | undefined> {
  const input = await openJob(job);
  let destination: Destination | undefined;
  try {
    const { head, stream } = runNow(lookAhead(input.stream));
    const { suffixes } = WEB_IMAGES.find(({ magic }) => magic.test(head.text)) ?? {};
    // The image may be inside a wrapper such as gzip, and then cannot be copied.
    if (!suffixes) return undefined;
    const name = suffixes.includes(extname(job.copy).slice(1).toLowerCase()) ? job.copy : `${job.copy}.${suffixes[0]}`;
    destination = await out.open(name, fileOf(job), job.name);
    for (const { bytes } of stream) await destination.write(bytes);
    destination.commit();
    const [link, dialect] = [urlOf(name), `${suffixes[0]} image`];
    return { name: job.name.replaceAll(sep, "/"), link, thumbnail: link, dialect, remarks: [], hidden: 0 };
  } finally {
    destination?.discard();
    input.close();
  }
}

/** Writes one file's output and its thumbnail. */
async function convertInto(
  job: Placement,
  { flags, reading, work }: Batch,
  out: OutFolder,
  progress: Progress | undefined,
): Promise<Done> {
  const { input: path } = job;
  const remarks: string[] = [];
  const onNote = (message: string, kind?: "routine"): void => {
    if (kind !== "routine") remarks.push(message);
    if (flags.verbose && !flags.quiet) say(`${inputName(path)}: ${message}`);
  };
  let destination: Destination | undefined;
  let thumbnail: (() => Uint8Array) | undefined;
  const watch: Watch = (...given) => {
    thumbnail = job.thumbnail === undefined ? undefined : startThumbnail(...given, flags.reveal);
  };
  const use = async (capture: OpenCapture): Promise<Done> => {
    destination = await out.open(job.output, fileOf(job), job.name);
    const tally = await work({ path, capture, write: destination.write, progress, watch });
    destination.commit();
    reportLosses(inputName(path), tally, { ...flags, quiet: flags.quiet || !(flags.verbose || flags.strict) });
    if (lossesInWords(tally) !== "") remarks.push(lossesInWords(tally));
    const png = thumbnail?.();
    if (png && job.thumbnail) {
      destination = await out.open(job.thumbnail, fileOf(job), job.name);
      await destination.write(png);
      destination.commit();
    }
    const { title, sauce, source } = capture;
    const pictures = {
      link: urlOf(job.output),
      thumbnail: urlOf(job.thumbnail ?? ""),
      thumbnailWidth: png ? viewOf(png).getUint32(PNG_WIDTH_OFFSET) : 0,
    };
    return {
      name: job.name.replaceAll(sep, "/"),
      ...pictures,
      dialect: source.dialect.name,
      title,
      author: sauce?.author,
      group: sauce?.group,
      remarks,
      hidden: tally.hidden,
    };
  };
  try {
    return await useCapture(path, { ...reading, onNote }, use, () => openJob(job));
  } finally {
    destination?.discard();
  }
}

/** A ZIP's list of files is at its end, where a pipe cannot be read first. */
const cureFor = ({ input, packed }: Placement, { kind }: Archive): string =>
  kind === ZIP_KIND && !packed && (input === STDIN || !statOf(input)?.isFile())
    ? ": save it to a file, and name that"
    : ": unpack it first";

/** Converts or copies one file. For a file that is no stream and is only skipped, it returns the name of its kind. */
async function place(
  job: Placement,
  batch: Batch,
  out: OutFolder,
  progress: Progress | undefined,
): Promise<Done | string> {
  const { index } = batch.flags;
  if (index && /\.html?$/i.test(job.name)) return "a web page";
  try {
    return await convertInto(job, batch, out, progress);
  } catch (error) {
    if (!(error instanceof NoStream)) throw error;
    const isImage = WEB_IMAGES.some(({ kind }) => kind === error.kind);
    // A pipe cannot be read again.
    const copied = index && isImage && (job.packed || statOf(job.input)?.isFile()) && (await copyImage(job, out));
    if (copied) return copied;
    if (error instanceof Archive && (job.isNamed || !index)) throw new Archive(error.kind, cureFor(job, error));
    // A file that has the name of art, or that the user has named, was meant to be converted, so it fails.
    if (hasArtName(job.name) || (!index && job.isNamed)) throw error;
    return error.kind;
  }
}

function tellOthers(others: readonly Other[], { flags }: Batch): void {
  const byKind = new Map<string, string[]>();
  for (const { path, reason } of others) byKind.set(reason, [...(byKind.get(reason) ?? []), path]);
  if (!flags.quiet && (flags.verbose || !flags.index)) tellSkipped(byKind, flags);
}

function tellCount({ outDir, flags }: Batch, done: readonly Done[], refused: number, others: number): void {
  const doubtful = done.filter(({ remarks }) => remarks.length > 0).length;
  const hidden = done.reduce((sum, file) => sum + file.hidden, 0);
  const parts = [
    `wrote ${plural(done.length, "file")}${flags.index ? ` and ${INDEX}` : ""} to ${outDir}`,
    refused > 0 && `${refused} failed`,
    others > 0 && `${flags.index ? "listed" : "skipped"} ${plural(others, "file")} of other kinds`,
    doubtful > 0 && `${doubtful} had losses or doubts${flags.verbose ? "" : ", which --verbose shows"}`,
    hidden > 0 && hiddenInWords(hidden),
  ];
  if (!flags.quiet) say(parts.filter(Boolean).join("; "));
}

/** A file that fails is reported, and the others go on. */
export async function runBatch(paths: readonly string[], batch: Batch): Promise<void> {
  const { outDir, extension, flags } = batch;
  const [exhibits, refusals, others]: [Done[], Refusal[], Other[]] = [[], [], []];
  const failed = new Set<string>();
  const refuse = (error: unknown, path: string, name = basename(path)): void => {
    fail(error, error instanceof OutputError ? undefined : inputName(path));
    failed.add(path);
    // The page is for publishing, so it does not say where the files are on this computer.
    const folders = [outDir, ...paths].map((folder) => inFolder(folder, "")).filter((folder) => folder.length > 2);
    const reason = folders.reduce((text, folder) => text.replaceAll(` ${folder}`, " "), ` ${faultText(error)}`);
    refusals.push({ name, reason: reason.trimStart() });
  };
  const out = new OutFolder(outDir, flags);
  const { inputs, hasLeft } = await findInputs(paths, out, extension, flags, refuse);
  const jobs = planBatch(inputs, out, extension, flags.index === true, refuse);
  const progress = progressFor(
    jobs.map(({ input }) => input),
    flags,
    jobs.reduce((sum, { packed }) => sum + (packed?.file.size ?? 0), 0),
  );
  for (const job of jobs) {
    try {
      const result = await place(job, batch, out, progress);
      if (typeof result === "string") others.push({ path: job.input, name: job.name, reason: result });
      else exhibits.push(result);
    } catch (error) {
      refuse(error, job.input, job.name);
    }
    // Node frees some of a file's memory only in a turn of its event loop.
    await nextTurn();
  }
  progress?.clear();
  // One wrong command must not empty a gallery that is there.
  if (
    flags.index &&
    out.hasGallery &&
    exhibits.length === 0 &&
    paths.length > 0 &&
    paths.every((path) => failed.has(path))
  )
    return say(`left the gallery in ${outDir} as it was`);
  if (flags.index) {
    const isCollection = paths.length === 1 && (isFolder(paths[0]) || jobs.some(({ packed }) => packed));
    const title = packName(resolve(isCollection ? paths[0] : outDir)) || "Gallery";
    const unlisted = new Set(others.map(({ name }) => name));
    out.removeStale((name) => hasLeft(name) || unlisted.has(name));
    await out.writeIndex((made) => galleryPage(title, { exhibits, refusals, others }, made));
  }
  tellOthers(others, batch);
  tellCount(batch, exhibits, refusals.length, others.length);
}
