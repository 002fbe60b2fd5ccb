import { closeSync, openSync, readSync } from "node:fs";
import { isAuto } from "../capture/capture.js";
import { resolveSource } from "../convert/source.js";
import { type Settings, salvageSettings } from "../golden/header.js";
import { GoldenReader } from "../golden/reader.js";
import { checkSetting, type GoldenOptions, withSettings } from "../golden/settings.js";
import { DamagedGolden, type ReadAt } from "../golden/text-cursor.js";
import { messageOf, TermconvError } from "../util/errors.js";

const CHUNK = 32 * 1024;
const SOURCE_SETTINGS = [
  ["dialect", "from"],
  ["size", "size"],
  ["palette", "palette"],
  ["charset", "charset"],
  ["option", "dialectOptions"],
] as const;

/**
 * A golden file on disk. An update may replace a damaged file and keep its settings, but it may not replace a file that
 * a newer termconv wrote.
 */
export class StoredGolden {
  /** Missing if there is no file, or if an update has found it damaged. */
  readonly golden: GoldenReader | undefined;
  readonly settings: Settings | undefined;
  hasFailed = false;
  private fd: number | undefined;

  /** `path` is `undefined` if there is no such file. `describe` gives the message for a fault in it. */
  constructor(
    path: string | Buffer | undefined,
    private readonly updating: boolean,
    private readonly describe: (error: unknown) => string,
  ) {
    if (path === undefined) return;
    const buffer = Buffer.allocUnsafe(CHUNK);
    const readAt: ReadAt = (position) => {
      this.fd ??= openSync(path, "r");
      return buffer.subarray(0, readSync(this.fd, buffer, 0, CHUNK, position));
    };
    try {
      if (updating) this.settings = salvageSettings(readAt, checkSetting);
      this.golden = new GoldenReader(readAt);
      this.settings = this.golden.header.settings;
    } catch (error) {
      this.close();
      if (!updating || !(error instanceof DamagedGolden)) throw new TermconvError(describe(error));
    }
  }

  /** The options that the file records, with those that were `given` in their place. */
  optionsWith(given: GoldenOptions): GoldenOptions {
    const options = withSettings(given, this.settings);
    const { from } = options;
    if (isAuto(from)) return options;
    // These settings may depend on a plug-in that is not loaded, so an update does not treat a bad one as damage.
    for (const [name, field] of SOURCE_SETTINGS) {
      const line = this.golden?.header.lines[name];
      try {
        resolveSource({ from, [field]: options[field] });
      } catch (error) {
        if (line === undefined || (name !== "option" && given[field] !== undefined)) throw error;
        throw new TermconvError(this.describe(new TermconvError(`line ${line}: ${messageOf(error)}`)));
      }
    }
    return options;
  }

  /** Handles an error from a comparison. It is thrown again, unless it is damage in the file and this is an update. */
  readonly passDamage = (error: unknown): undefined => {
    if (!(error instanceof DamagedGolden)) throw error;
    this.hasFailed = true;
    if (!this.updating) throw new TermconvError(this.describe(error));
    return undefined;
  };

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }
}
