// --out-dir, for a conversion and for `screen`.
import { mkdirSync } from "node:fs";
import { basename, dirname, resolve, sep } from "node:path";
import type { Tally } from "../convert/tally.js";
import type { PictureOptions } from "../formats/format.js";
import { type Exhibit, galleryPage, type Refusal } from "../formats/gallery.js";
import { openPicture } from "../formats/pictures/open-picture.js";
import { Losses } from "../paint/losses.js";
import type { Screen } from "../screen/screen.js";
import { viewOf } from "../util/ascii.js";
import { hexByte, plural } from "../util/errors.js";
import { Output } from "../util/output.js";
import { INDEX, type Job, planBatch } from "./batch-plan.js";
import { useCapture } from "./each-capture.js";
import type { Flags } from "./flags.js";
import { isFolder } from "./folders.js";
import { inputName } from "./input.js";
import { fail, faultText, lossesInWords, OutputError, reportLosses, say } from "./messages.js";
import { type Destination, openOutput, outputFault, type Write, writeWhole } from "./output.js";
import { inFolder, osPath } from "./paths.js";
import { type Progress, progressFor } from "./progress.js";
import type { OpenCapture, Reading } from "./reading.js";

/** Shows a gallery the screen that a file is drawn on. A still is shown once it is drawn, and a stream before. */
export type Watch = (screen: Screen, picture: PictureOptions) => void;

/** One input, and where its result goes. */
export interface Task {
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
  readonly reading: Reading;
  /** It returns what did not come through. */
  work(task: Task): Promise<Tally>;
}

/** The whole of most screens, and the top of a tall picture. */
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

/** A name's own bytes, which need not be UTF-8, in a form that can only be read as a relative path. */
const urlOf = (path: string): string =>
  Buffer.from(osPath(path.replaceAll(sep, "/")))
    .toString("latin1")
    .replace(/[^\w./~-]/g, (char) => `%${hexByte(char.charCodeAt(0))}`);

function makeFolderFor(file: string): void {
  try {
    mkdirSync(osPath(dirname(file)), { recursive: true });
  } catch (error) {
    throw outputFault(dirname(file), error);
  }
}

/** Writes one file's output and its thumbnail. */
async function doJob(
  job: Job,
  { outDir, flags, reading, work }: Batch,
  progress: Progress | undefined,
): Promise<Exhibit> {
  const { input: path } = job;
  const remarks: string[] = [];
  const onNote = (message: string, isRoutine: boolean): void => {
    if (!isRoutine) remarks.push(message);
    if (flags.verbose && !flags.quiet) say(`${inputName(path)}: ${message}`);
  };
  let destination: Destination | undefined;
  let thumbnail: (() => Uint8Array) | undefined;
  const watch: Watch = (...given) => {
    thumbnail = job.thumbnail === undefined ? undefined : startThumbnail(...given, flags.reveal);
  };
  const use = async (capture: OpenCapture): Promise<Exhibit> => {
    const output = inFolder(outDir, job.output);
    makeFolderFor(output);
    destination = await openOutput(output, "break");
    const tally = await work({ path, capture, write: destination.write, progress, watch });
    destination.commit();
    reportLosses(inputName(path), tally, { ...flags, quiet: flags.quiet || !(flags.verbose || flags.strict) });
    if (lossesInWords(tally) !== "") remarks.push(lossesInWords(tally));
    const png = thumbnail?.();
    if (png && job.thumbnail) {
      makeFolderFor(inFolder(outDir, job.thumbnail));
      await writeWhole(inFolder(outDir, job.thumbnail), (write) => write(png), "break");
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
      dialect: source.from,
      title,
      author: sauce?.author,
      group: sauce?.group,
      remarks,
    };
  };
  try {
    return await useCapture(path, { ...reading, onNote }, use);
  } finally {
    destination?.discard();
  }
}

function tellCount({ outDir, flags }: Batch, done: readonly Exhibit[], refused: number): void {
  const doubtful = done.filter(({ remarks }) => remarks.length > 0).length;
  const parts = [
    `wrote ${plural(done.length, "file")}${flags.index ? ` and ${INDEX}` : ""} to ${outDir}`,
    refused > 0 && `${refused} failed`,
    doubtful > 0 && `${doubtful} had losses or doubts${flags.verbose ? "" : ", which --verbose shows"}`,
  ];
  if (!flags.quiet) say(parts.filter(Boolean).join("; "));
}

/** A file that fails is reported, and the others go on. */
export async function runBatch(paths: readonly string[], batch: Batch): Promise<void> {
  const { outDir, extension, flags } = batch;
  const [exhibits, refusals]: [Exhibit[], Refusal[]] = [[], []];
  const refuse = (error: unknown, path: string, name = basename(path)): void => {
    fail(error, error instanceof OutputError ? undefined : inputName(path));
    // The page is for publishing, so it does not say where the files are on this computer.
    const folders = [outDir, ...paths].map((folder) => inFolder(folder, "")).filter((folder) => folder.length > 2);
    const reason = folders.reduce((text, folder) => text.replaceAll(` ${folder}`, " "), ` ${faultText(error)}`);
    refusals.push({ name, reason: reason.trimStart() });
  };
  const jobs = await planBatch(paths, outDir, extension, flags, refuse);
  const progress = progressFor(
    jobs.map(({ input }) => input),
    flags,
  );
  for (const job of jobs) {
    try {
      exhibits.push(await doJob(job, batch, progress));
    } catch (error) {
      refuse(error, job.input, job.name);
    }
  }
  progress?.clear();
  if (flags.index) {
    const named = paths.length === 1 && isFolder(paths[0]) ? paths[0] : outDir;
    makeFolderFor(inFolder(outDir, INDEX));
    await writeWhole(
      inFolder(outDir, INDEX),
      galleryPage(basename(resolve(named)) || "Gallery", exhibits, refusals),
      "break",
    );
  }
  tellCount(batch, exhibits, refusals.length);
}
