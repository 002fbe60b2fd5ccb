// The whole job on one capture, from its bytes to its result. The command and the library both run this.

import { Conversion } from "../convert/conversion.js";
import { feed, type Steps } from "../convert/feed.js";
import type { Target } from "../convert/target.js";
import { printable } from "../util/errors.js";
import type { Capture, Reading } from "./capture.js";

/** How to read a capture that is to be written for that target. */
export function readingFor<Given extends Reading>(reading: Given, { device, format, window }: Target): Given {
  // Only what has scrolled is sent whole to a target that keeps no more than its screen.
  const keepsOneScreen = (device && !device.hasScrollback) || format?.stream.scrolls;
  const scrolls = format?.stream.isStill ? undefined : keepsOneScreen ? "always" : "if tall";
  return { ...reading, targetWindow: window, scrolls };
}

export class Job {
  /** Its `out` gathers the result. */
  readonly conversion: Conversion;

  constructor(
    private readonly capture: Capture,
    target: Target,
  ) {
    const { source, title, name, isArt } = capture;
    // A page is for publishing, so its title does not say where the file was.
    this.conversion = new Conversion(source, target, {
      title,
      name: name && printable(name.replace(/^.*[\\/]/s, "")),
      isArt,
    });
  }

  *run(): Steps {
    const { stream, detection, options, note } = this.capture;
    const { conversion } = this;
    yield* feed(stream, conversion);
    yield* conversion.endInStrips();
    const wasNotUtf8 = [...conversion.tally.faults.keys()].some((fault) => fault.includes("U+FFFD"));
    if (detection && options.charset === undefined && wasNotUtf8)
      note(
        `it was read as ${options.from}: if that is wrong, name its character set with --charset, or its machine with -f`,
      );
  }
}
