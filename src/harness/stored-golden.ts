import { closeSync, openSync, readSync } from "node:fs";
import { GoldenReader } from "../golden/golden-reader.js";
import { type Settings, salvageSettings } from "../golden/header.js";
import { checkSetting } from "../golden/settings.js";
import { DamagedGolden, type ReadAt } from "../golden/text-cursor.js";
import { TermconvError } from "../util/errors.js";

const CHUNK = 32 * 1024;

/** A golden file on disk. An update may replace a damaged one and keep its settings, but not one of a newer termconv. */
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

  /** For a fault that a comparison has met, which may be damage further on in the file. */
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
