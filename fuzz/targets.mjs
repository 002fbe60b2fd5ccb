// What is fuzzed. A target has `seeds`, which gives inputs to start from, and `check`, which takes one input.
import { ART_TARGETS } from "./art.mjs";
import { COMMAND_TARGETS } from "./commands.mjs";
import { COMPARISON_TARGETS } from "./comparisons.mjs";
import { DEVICE_TARGETS } from "./devices.mjs";
import { IMAGE_TARGETS } from "./images.mjs";
import { JOB_TARGETS } from "./jobs.mjs";
import { LIVE_TARGETS } from "./live.mjs";
import { MARK_TARGETS } from "./marks.mjs";
import { PARSER_TARGETS } from "./parsers.mjs";
import { READER_TARGETS } from "./readers.mjs";
import { TERMINFO_TARGETS } from "./terminfo.mjs";
import { WRITER_TARGETS } from "./writers.mjs";

export { diceFor } from "./dice.mjs";
export { mutant } from "./mutate.mjs";

export const TARGETS = {
  ...PARSER_TARGETS,
  ...ART_TARGETS,
  ...TERMINFO_TARGETS,
  ...READER_TARGETS,
  ...JOB_TARGETS,
  ...LIVE_TARGETS,
  ...WRITER_TARGETS,
  ...DEVICE_TARGETS,
  ...IMAGE_TARGETS,
  ...MARK_TARGETS,
  ...COMPARISON_TARGETS,
  ...COMMAND_TARGETS,
};

/** Whether the input was read, rather than refused. Any error but a TermconvError of one plain line is a fault. */
export async function isRead({ check }, input) {
  try {
    await check(input);
    return true;
  } catch (error) {
    if (error.name !== "TermconvError" || /\p{Cc}/u.test(error.message)) throw error;
    return false;
  }
}
