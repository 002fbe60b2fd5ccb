// Opens a capture, steps through its commands, and converts it, with nothing but termconv's public library.
import { Terminal } from "@xterm/xterm";
import { convert, convertCapture, explain, listNames, openCapture, renderScreen, snapshot } from "termconv";

/** Listing is far slower than converting, so all that follows this many bytes is one last step. */
const LISTED_BYTES = 512 * 1024;
/** The table holds only this many commands on either side of the present one. */
const NEARBY = 100;
/** The rest of a taller picture is in the terminal's scrollback. */
const MOST_ROWS = 50;
const RESET = "\x1bc";
const HIDE_CURSOR = "\x1b[?25l";
const SUFFIXES = { text: "txt", asciicast: "cast", ir: "jsonl" };

const element = (id) => document.getElementById(id);
const terminal = new Terminal({ fontSize: 14, scrollback: 10_000, disableStdin: true });
// The terminal takes no keys here, so Tab has to move on.
terminal.attachCustomKeyEventHandler(() => false);

/** The last file that was chosen, what `openCapture` made of it, and how many of its commands have been obeyed. */
let file;
let capture;
let step = 0;

function make(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text });
}

/** Shows why an action failed, in termconv's own words. */
async function attempt(action) {
  element("fault").textContent = "";
  try {
    await action();
  } catch (error) {
    element("fault").textContent = file ? `${file.name}: ${error.message}` : error.message;
  }
}

/** An XBin or one of its kin is one command, which cannot be obeyed in part. */
const isPicture = (commands) => commands[0]?.name === "PICTURE";

function commandsOf(bytes, options) {
  const commands = explain(bytes.subarray(0, LISTED_BYTES), options);
  if (bytes.length <= LISTED_BYTES) return commands;
  if (isPicture(commands)) return explain(bytes, options);
  const { offset } = commands.pop();
  return [...commands, { offset, length: bytes.length - offset, name: "", meaning: "all the rest", status: "ok" }];
}

async function open(chosen) {
  file = chosen;
  document.querySelector("main").hidden = true;
  element("notes").replaceChildren();
  const fileBytes = new Uint8Array(await chosen.arrayBuffer());
  const asked = { name: chosen.name, from: element("from").value };
  const opened = await openCapture(fileBytes, asked);
  if (chosen !== file) return;
  const commands = commandsOf(opened.bytes, opened.options);
  const { cols, rows } = snapshot(isPicture(commands) ? opened.bytes : new Uint8Array(), opened.options);
  capture = { ...opened, fileBytes, asked, size: { cols, rows }, commands };
  element("title").textContent = `${chosen.name}, read as ${opened.options.from}`;
  element("notes").replaceChildren(...opened.notes.map((note) => make("li", note)));
  element("losses").textContent = "";
  element("step").max = capture.commands.length;
  document.querySelector("main").hidden = false;
  if (!terminal.element) terminal.open(element("screen"));
  goTo(capture.commands.length);
}

function bytesSoFar() {
  const { offset = 0, length = 0 } = capture.commands[step - 1] ?? {};
  return capture.bytes.subarray(0, offset + length);
}

function drawScreen() {
  const bytes = bytesSoFar();
  // A stream can change the size of its screen, as a CPC's MODE does.
  const { cols, rows, cursor, bg } = snapshot(bytes, capture.options);
  const size = { cols: Math.max(cols, 2), rows: Math.min(rows, MOST_ROWS) };
  // Without a size of its own, a source that runs in a window would take the target's.
  const output = convert(bytes, { ...capture.options, size: capture.size, toSize: size, colors: "machine" });
  terminal.options.theme = { background: bg };
  terminal.resize(size.cols, size.rows);
  terminal.write(RESET);
  terminal.write(output);
  if (!cursor.visible) terminal.write(HIDE_CURSOR);
}

function rowFor({ offset, name, meaning, status }, number) {
  const row = document.createElement("tr");
  const words = name === "text" ? `"${meaning}"` : meaning;
  row.append(make("td", offset), make("td", name), make("td", status === "ok" ? words : `[${status}] ${words}`));
  row.classList.toggle("bad", status !== "ok");
  if (number === step) row.setAttribute("aria-current", "step");
  row.addEventListener("click", () => attempt(() => goTo(number)));
  return row;
}

function drawListing() {
  const listing = element("listing");
  const first = Math.max(0, step - NEARBY);
  const rows = capture.commands.slice(first, step + NEARBY).map((command, at) => rowFor(command, first + at + 1));
  listing.querySelector("tbody").replaceChildren(...rows);
  listing.classList.toggle("at-start", step === 0);
  listing.scrollTop = (rows[step - first - 1]?.offsetTop ?? 0) - listing.clientHeight / 2;
}

function goTo(wanted) {
  step = Math.max(isPicture(capture.commands) ? capture.commands.length : 0, Math.min(wanted, capture.commands.length));
  element("step").value = step;
  element("position").textContent = `Command ${step} of ${capture.commands.length}`;
  drawListing();
  drawScreen();
}

function save(bytes, suffix) {
  const href = URL.createObjectURL(new Blob([bytes]));
  Object.assign(document.createElement("a"), { href, download: `${file.name}.${suffix}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function download() {
  const to = element("to").value;
  const result = await convertCapture(capture.fileBytes, { ...capture.asked, to });
  save(result.bytes, SUFFIXES[to] ?? to);
  const losses = result.losses.filter(({ kind }) => kind !== "ignored");
  const words = losses.map(({ kind, count, example }) => `${kind}: ${count} (first: ${example})`);
  element("losses").textContent = `Lost in ${to}: ${words.join("; ") || "nothing"}.`;
}

async function openDemo(name) {
  const response = await fetch(`demo/${name}`);
  await openNew(new File([await response.blob()], name));
}

/** What was right for the last file says nothing of this one. */
function openNew(chosen) {
  element("from").value = "auto";
  return open(chosen);
}

const on = (target, event, action) => target.addEventListener(event, (given) => attempt(() => action(given)));

const { sources, targets } = listNames();
element("from").append(...sources.map((name) => new Option(name)));
element("to").append(...targets.map((name) => new Option(name, name, false, name === "png")));
on(element("file"), "change", ({ target }) => target.files[0] && openNew(target.files[0]));
on(element("from"), "change", () => file && open(file));
on(element("back"), "click", () => goTo(step - 1));
on(element("next"), "click", () => goTo(step + 1));
on(element("step"), "input", ({ target }) => goTo(target.valueAsNumber));
on(element("download"), "click", download);
on(element("picture"), "click", () =>
  save(renderScreen(bytesSoFar(), { ...capture.options, format: "png" }), `${step}.png`),
);
for (const button of document.querySelectorAll("[data-demo]")) on(button, "click", () => openDemo(button.dataset.demo));

for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", name === "dragover");
  });
}
on(document, "drop", ({ dataTransfer }) => dataTransfer.files[0] && openNew(dataTransfer.files[0]));
