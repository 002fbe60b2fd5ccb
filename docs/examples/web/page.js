// Opens a capture, steps through its commands, and converts it. termconv itself runs in worker.js.

/** A smaller screen is enlarged a whole number of times, to about this many pixels across. */
const USUAL_WIDTH = 640;
const SUFFIXES = { text: "txt", asciicast: "cast", ir: "jsonl" };
const FLAG = /(?<=^|\s)(?:--[a-z][a-z-]*|-[fto](?![\w-])|`termconv)/g;

const element = (id) => document.getElementById(id);
const make = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });

/** Runs one action at a time in a worker, and shows on the page what it is doing. */
class Thread {
  static #all = [];
  #worker;
  doing = "";

  constructor() {
    Thread.#all.push(this);
  }

  /** Starts an action. If an earlier one is still running, it is stopped and its promise never settles. */
  ask(doing, ...message) {
    if (this.doing) this.stop();
    this.#worker ??= new Worker("worker.js");
    this.#say(doing);
    const { port1, port2 } = new MessageChannel();
    const worker = this.#worker;
    worker.postMessage(message, [port2]);
    return new Promise((resolve, reject) => {
      const finish = ({ result, fault }) => {
        if (worker !== this.#worker) return;
        this.#say("");
        if (fault === undefined) resolve(result);
        else reject(new Error(fault));
      };
      port1.onmessage = ({ data }) => finish(data);
      worker.onerror = () => finish({ fault: "termconv could not be started: load the page again" });
    });
  }

  stop() {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#say("");
  }

  #say(doing) {
    this.doing = doing;
    element("working").textContent = Thread.#all
      .map((thread) => thread.doing)
      .join(" ")
      .trim();
  }
}

/** There are two workers, so that a long conversion does not hold up stepping through the commands. */
const [viewer, converter] = [new Thread(), new Thread()];

/** The last file that was chosen, what was made of it, the step that is wanted, and the one that is shown. */
let file;
let capture;
let wanted = 0;
let shown;

/** Messages name the command's flags. Each becomes the name of its control, and advice about any other flag is cut. */
function forThisPage(message) {
  const labelOf = (flag) => document.querySelector(`[data-flag="${flag}"]`);
  const nameOf = (flag) => [...labelOf(flag).childNodes].find((node) => node.data?.trim()).data.trim();
  const clauses = message.split(/(?=[:;,] )/);
  const end = clauses.findIndex((clause) => clause.match(FLAG)?.some((flag) => !labelOf(flag)));
  return clauses
    .slice(0, end < 0 ? undefined : end)
    .join("")
    .replace(FLAG, (flag) => `“${nameOf(flag)}”`);
}

/** Shows why an action failed. */
async function attempt(action) {
  element("fault").textContent = "";
  try {
    await action();
  } catch ({ message }) {
    element("fault").textContent = [file?.name, forThisPage(message) || "it cannot be read"].filter(Boolean).join(": ");
  }
}

function optionsAsked() {
  const controls = [...element("reading").querySelectorAll("input, select")];
  const values = controls.map(({ id, type, checked, value }) => [id, type === "checkbox" ? checked : value.trim()]);
  return { name: file.name, ...Object.fromEntries(values.filter(([, value]) => value)) };
}

async function open(chosen) {
  [file, capture, shown] = [chosen];
  document.querySelector("main").hidden = true;
  for (const id of ["notes", "losses"]) element(id).replaceChildren();
  const asked = optionsAsked();
  const opened = { ...(await viewer.ask(`Reading ${file.name}…`, "open", file, asked)), asked };
  element("notes").append(
    ...opened.notes
      .map(forThisPage)
      .filter(Boolean)
      .map((note) => make("li", note)),
  );
  element("title").textContent = `${file.name}, read as ${opened.from}`;
  element("step").max = opened.lastStep;
  document.fonts.clear();
  if (opened.font) document.fonts.add(new FontFace("graphics", opened.font));
  capture = opened;
  await goTo(opened.lastStep);
}

/** Resets the controls first, since the choices for the last file may not suit this one. */
function openNew(chosen) {
  for (const control of element("reading").querySelectorAll("input, select"))
    Object.assign(control, { value: "", checked: false });
  return open(chosen);
}

/** A hidden cursor is drawn hollow, since it still shows where the next text will go. */
function drawScreen(image, { cols, rows, cursor }) {
  const [glass, old] = [element("glass"), element("glass").querySelector("img")];
  if (old) URL.revokeObjectURL(old.src);
  glass.replaceChildren(image, element("cursor"));
  const { naturalWidth } = image;
  glass.style.width = `clamp(${naturalWidth / 2}px, 100%, ${naturalWidth * Math.max(1, Math.floor(USUAL_WIDTH / naturalWidth))}px)`;
  // A machine that wraps or scrolls late leaves its cursor just outside the screen.
  const place = (at, count) => `${(100 * Math.max(0, Math.min(at, count - 1))) / count}%`;
  const box = {
    left: place(cursor.col, cols),
    top: place(cursor.row, rows),
    width: `${100 / cols}%`,
    height: `${100 / rows}%`,
  };
  Object.assign(element("cursor").style, box);
  element("cursor").classList.toggle("hollow", !cursor.visible);
}

function rowFor({ offset, name, meaning, status, number }) {
  const row = document.createElement("tr");
  const words = name === "text" ? `"${meaning}"` : forThisPage(meaning);
  row.append(make("td", offset), make("td", name), make("td", status === "ok" ? words : `[${status}] ${words}`));
  row.classList.toggle("bad", status !== "ok");
  if (number === shown.step) row.setAttribute("aria-current", "step");
  on(row, "click", () => goTo(number));
  return row;
}

function drawListing() {
  const listing = element("listing");
  element("position").textContent = `Command ${shown.step} of ${capture.lastStep}`;
  listing.querySelector("tbody").replaceChildren(...shown.nearby.map(rowFor));
  listing.classList.toggle("at-start", shown.step === 0);
  listing.scrollTop = (listing.querySelector("[aria-current]")?.offsetTop ?? 0) - listing.clientHeight / 2;
}

const imageOf = ({ png, text }) =>
  new Promise((resolve, reject) => {
    const image = Object.assign(new Image(), { alt: text.trimEnd() || "A screen with no text" });
    image.onload = () => resolve(image);
    image.onerror = () => reject(new Error("this browser cannot show so large a picture"));
    image.src = URL.createObjectURL(new Blob([png], { type: "image/png" }));
  });

/** While one step is being drawn, only the latest request is kept. */
async function goTo(step) {
  const own = capture;
  wanted = Math.max(own.firstStep, Math.min(step, own.lastStep));
  element("step").value = wanted;
  if (own.isDrawing) return;
  own.isDrawing = true;
  try {
    while (shown?.step !== wanted) {
      const screen = await viewer.ask("Drawing…", "show", wanted);
      const image = await imageOf(screen);
      if (own !== capture) return;
      const isFirst = shown === undefined;
      shown = screen;
      document.querySelector("main").hidden = false;
      drawScreen(image, screen);
      drawListing();
      // Art opens at its top, as in a viewer.
      if (isFirst) element("screen").scrollTo(0, 0);
      if (!isFirst || !own.isArt) element("cursor").scrollIntoView({ block: "nearest", inline: "nearest" });
      element("screen").scrollIntoView({ block: "nearest" });
    }
  } finally {
    own.isDrawing = false;
  }
}

function save(bytes, name) {
  const href = URL.createObjectURL(new Blob([bytes]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function download() {
  const [own, to] = [file, element("to").value];
  const result = await converter.ask(`Converting to ${to}…`, "convert", own, { ...capture.asked, to });
  save(result.bytes, `${own.name}.${SUFFIXES[to] ?? to}`);
  if (own !== file) return;
  const words = result.losses.map((loss) => forThisPage(loss).replace(/\(first: [^)]*$/, "$&)"));
  const news = result.notes.filter((note) => !capture?.notes.includes(note)).map(forThisPage);
  element("losses").textContent = [`In ${to}: ${words.join("; ") || "nothing was lost"}.`, ...news].join("\n");
}

async function openDemo(name) {
  const response = await fetch(`demo/${name}`);
  await openNew(new File([await response.blob()], name));
}

const on = (target, event, action) => target.addEventListener(event, (given) => attempt(() => action(given)));

on(element("choose"), "click", () => element("file").click());
on(element("file"), "change", ({ target }) => {
  const [chosen] = target.files;
  // A browser tells of a choice only if it differs from the last.
  target.value = "";
  return chosen && openNew(chosen);
});
on(element("reading"), "change", () => file && open(file));
on(element("back"), "click", () => goTo(wanted - 1));
on(element("next"), "click", () => goTo(wanted + 1));
on(element("step"), "input", ({ target }) => goTo(target.valueAsNumber));
on(element("download"), "click", download);
on(element("picture"), "click", () => save(shown.png, `${file.name}.${shown.step}.png`));
for (const button of document.querySelectorAll("[data-demo]")) on(button, "click", () => openDemo(button.dataset.demo));

for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", name === "dragover");
  });
}
on(document, "drop", ({ dataTransfer }) => dataTransfer.files[0] && openNew(dataTransfer.files[0]));

attempt(async () => {
  // This request has its own worker, so that choosing a file at once does not stop it.
  const starter = new Thread();
  const { sources, targets } = await starter.ask("Starting…", "names");
  starter.stop();
  element("from").append(...sources.map((name) => new Option(name)));
  element("to").append(...targets.map((name) => new Option(name, name, false, name === "png")));
});
