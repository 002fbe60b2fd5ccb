// All of the page's use of termconv, with nothing but its public library. It runs in a worker, so the page never waits for it.
import {
  convert,
  convertCapture,
  describeLoss,
  explain,
  listNames,
  openCapture,
  renderScreen,
  snapshot,
} from "termconv";

/** Listing is far slower than converting, so all that follows this many bytes is one last step. */
const LISTED_BYTES = 512 * 1024;
/** The page gets only this many commands on either side of the present one. */
const NEARBY = 100;

let capture;

/** An XBin or one of its kin is one command, which cannot be obeyed in part. */
const isPicture = (commands) => commands[0]?.name === "PICTURE";

function commandsOf(bytes, options) {
  const commands = explain(bytes.subarray(0, LISTED_BYTES), options);
  if (bytes.length <= LISTED_BYTES) return commands;
  if (isPicture(commands)) return explain(bytes, options);
  const { offset } = commands.pop();
  return [...commands, { offset, length: bytes.length - offset, name: "", meaning: "all the rest", status: "ok" }];
}

/** Few computers have a font for the listing's graphics, so this takes the font from an HTML page of those characters. */
function fontFor(commands) {
  const graphics = new Set(commands.flatMap(({ meaning }) => meaning.match(/[\u{e000}-\u{1fbff}]/gu) ?? []));
  const page = convert(new TextEncoder().encode([...graphics].join("")), { from: "xterm", to: "html" });
  return /url\(data:font.*?\)/.exec(new TextDecoder().decode(page))?.[0];
}

const bytesOf = async (file) => new Uint8Array(await file.arrayBuffer());

const actions = {
  names: listNames,

  async open(file, asked) {
    if (file.size === 0) throw new Error("this file is empty");
    const { bytes, options, notes, isArt } = await openCapture(await bytesOf(file), asked);
    if (bytes.length === 0) throw new Error(["this capture is empty", ...notes].join("; "));
    const commands = commandsOf(bytes, options);
    capture = { bytes, options: { ...options, reveal: asked.reveal }, commands };
    return {
      from: options.from,
      notes,
      isArt,
      font: fontFor(commands),
      firstStep: isPicture(commands) ? commands.length : 0,
      lastStep: commands.length,
    };
  },

  /** The screen once that many commands have been obeyed. */
  show(step) {
    const { options, commands } = capture;
    const { offset = 0, length = 0 } = commands[step - 1] ?? {};
    const bytes = capture.bytes.subarray(0, step === commands.length ? undefined : offset + length);
    const { cols, rows, cursor } = snapshot(bytes, options);
    const [png, text] = ["png", "text"].map((format) => renderScreen(bytes, { ...options, format }));
    const first = Math.max(0, step - NEARBY);
    const nearby = commands.slice(first, step + NEARBY).map((command, at) => ({ ...command, number: first + at + 1 }));
    return { step, cols, rows, cursor, png, text: new TextDecoder().decode(text), nearby };
  },

  async convert(file, asked) {
    const { bytes, notes, losses } = await convertCapture(await bytesOf(file), asked);
    return { bytes, notes, losses: losses.filter(({ kind }) => kind !== "ignored").map(describeLoss) };
  },
};

addEventListener("message", async ({ data: [action, ...given], ports: [port] }) => {
  try {
    port.postMessage({ result: await actions[action](...given) });
  } catch (error) {
    port.postMessage({ fault: error.message });
  }
});
