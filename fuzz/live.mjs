// The targets for the parts of a live session: telnet, keys, and the repair of what a tty has changed.
import assert from "node:assert";
import { Conversion } from "../src/convert/conversion.ts";
import { KeyTranslator } from "../src/convert/key-translator.ts";
import { resolveSource } from "../src/convert/source.ts";
import { resolveTarget } from "../src/convert/target.ts";
import { Converter } from "../src/core.ts";
import { keySettings } from "../src/live/key-names.ts";
import { TelnetClient } from "../src/live/telnet-client.ts";
import { withWholeAddresses } from "../src/live/whole-addresses.ts";
import { Output } from "../src/util/output.ts";
import { diceFor } from "./dice.mjs";
import { filesLike, latin1 } from "./fixtures.mjs";
import { MACHINES } from "./streams.mjs";

/** The input comes from a server. What the client shows and what it answers do not depend on the packets. */
function telnet(bytes) {
  const [whole, inPackets] = [[bytes], diceFor(bytes).cut(bytes)].map((packets) => {
    const answers = [];
    const client = new TelnetClient((answer) => answers.push(...answer), false);
    return { data: [...packets.flatMap((packet) => [...client.receive(packet)]), ...client.stopWaiting()], answers };
  });
  assert.deepEqual(inPackets, whole);
  assert.ok(whole.data.length + whole.answers.length <= bytes.length, "it says more than it heard");
  assert.match(Buffer.from(whole.answers).toString("latin1"), /^(\xff[\xfb-\xfe].)*$/s);
}

/** The input is typed on one machine for another, and means the same however it is cut. */
function keys(typed) {
  const dice = diceFor(typed);
  const options = { from: dice.pick(MACHINES).name, to: dice.pick(["xterm", dice.pick(MACHINES).name]) };
  const [whole, inPieces] = [[typed], dice.cut(typed)].map((chunks) => {
    const converter = new Converter(options);
    return Buffer.concat([...chunks.map((chunk) => converter.keys(chunk, { stream: true })), converter.keys()]);
  });
  assert.ok(inPieces.equals(whole), `${JSON.stringify(options)} depends on the chunks`);
}

const KEYS = [
  "\x1b[A\x1bOP\x1b[1;5C\x1b[15~\x1b[200~pasted\r\n\x1b[201~\x1b[<0;3;4M\x1bx\xc3\xa9\xe4\xb8\xad\x7f\t\x1b",
  ...MACHINES.map(({ keyboard }) => Object.values(keyboard?.keys ?? {}).join("")),
].map(latin1);

/** A command of telnet: an escaped FF, a request with its option, a subnegotiation, or any other. */
const TELNET_COMMAND =
  /\xff(?:([\xfb-\xfe])(.)|\xfa([^\xff])(?:[^\xff]|\xff[^\xf0])*\xff\xf0|\xfa(?:[^\xff]|\xff[^\xf0])*(?:\xff\xf0|\xff?$)|.)/gs;
const [TYPE, SIZE] = ["\x18", "\x1f"];

/** A host is told the terminal's type each time that it asks, and its size at once, but only while it wants them. */
function telnetTerminal(input) {
  const dice = diceFor(input);
  const [cols, rows] = [dice.pick([80, 255, 511, 1000]), dice.pick([24, 240, 255])];
  const heard = `\xff\xfb\x01${input.toString("latin1")}`;
  const answers = [];
  const client = new TelnetClient((answer) => answers.push(...answer), false, {
    type: "adm3a",
    size: () => ({ cols, rows }),
  });
  for (const packet of dice.cut(latin1(heard))) client.receive(packet);
  client.tellSize();

  const size = SIZE + String.fromCharCode(cols >> 8, cols & 0xff, 0, rows).replaceAll("\xff", "\xff\xff");
  const [wanted, isOn] = [[], {}];
  for (const [, verb, option, subject] of heard.matchAll(TELNET_COMMAND)) {
    if (verb === "\xfd" && option === SIZE && !isOn[SIZE]) wanted.push(size);
    if (verb === "\xfd" || verb === "\xfe") isOn[option] = verb === "\xfd";
    if (subject === TYPE && isOn[TYPE]) wanted.push(`${TYPE}\0adm3a`);
  }
  if (isOn[SIZE]) wanted.push(size);
  const said = [...String.fromCharCode(...answers).matchAll(TELNET_COMMAND)].map(([command]) => command);
  assert.equal(said.join("").length, answers.length, "an answer holds data");
  const values = said.filter((command) => command[1] === "\xfa").map((command) => command.slice(2, -2));
  assert.deepEqual(values, wanted);
}

/** What xterm sends for each of these. */
// biome-ignore format: a table
const TYPED = {
  Up: "\x1b[A", Left: "\x1b[D", Home: "\x1b[H", PageDown: "\x1b[6~", Delete: "\x1b[3~", Backspace: "\x7f", Return: "\r",
  Tab: "\t", "Shift-Tab": "\x1b[Z", Space: " ", F1: "\x1bOP", F5: "\x1b[15~", F12: "\x1b[24~", "Shift-Up": "\x1b[1;2A",
  "Ctrl-Right": "\x1b[1;5C", "Alt-Down": "\x1b[1;3B", "Ctrl-Shift-F2": "\x1b[1;6Q", "Ctrl-c": "\x03", "Shift-q": "Q",
  "Alt-x": "\x1bx", a: "a", "=": "=", é: "\xc3\xa9",
};

/** The bytes that a machine gets for each of those keys. */
function sentFor(names, from, options, dice) {
  const conversion = new Conversion(resolveSource({ from }), resolveTarget({ to: "xterm" }), {}, new Output());
  let sent = "";
  const translator = new KeyTranslator(conversion, keySettings(options), (bytes) => {
    sent += bytes;
  });
  return names.map((name) => {
    sent = "";
    for (const chunk of dice.cut(latin1(TYPED[name]))) translator.write(chunk);
    translator.flush();
    return sent;
  });
}

/** `--key` gives one key exactly those bytes, and leaves the others alone. The input is also tried as a setting. */
function givenKeys(input) {
  const dice = diceFor(input);
  const names = Object.keys(TYPED);
  const [name, from, keys] = [dice.pick(names), dice.pick(MACHINES).name, dice.maybe(["wordstar"])];
  const bytes = Buffer.concat([input.subarray(0, 3), Buffer.of(dice.below(256))]);
  const key = [`${name}=${[...bytes].map((byte) => byte.toString(16)).join(",")}`];
  const [usual, given] = [{ keys }, { keys, key }].map((options) => sentFor(names, from, options, dice));
  for (const [at, typed] of names.entries()) {
    // A machine that lacks Shift-Up gets Up.
    const isGiven = typed === name || (typed === "Shift-Up" && name === "Up" && usual[at] === usual[0]);
    assert.equal(
      given[at],
      isGiven ? bytes.toString("latin1") : usual[at],
      `with ${key}, ${typed} goes wrong on ${from}`,
    );
  }
  if (dice.oneIn(2)) sentFor(names, from, { key: [String(input)] }, dice);
}

/** A tty has put a CR before each LF. Those inside an address go, wherever the reads end, and the others stay. */
async function wholeAddresses(input) {
  const text = input.toString("latin1");
  const chunks = diceFor(input).cut(latin1(text.replaceAll("\n", "\r\n")));
  const tty = { addsCr: async () => true, hasMoreOutput: async () => chunks.length > 0 };
  async function* reads() {
    while (chunks.length > 0) yield chunks.shift();
  }
  const repaired = [];
  for await (const chunk of withWholeAddresses(reads(), "~\x11", tty)) repaired.push(...chunk);
  const wanted = text.replace(/~\x11.{0,2}|\n/gs, (found) => (found === "\n" ? "\r\n" : found));
  assert.equal(String.fromCharCode(...repaired), wanted);
}

export const LIVE_TARGETS = {
  telnet: {
    seeds: () => [...filesLike(/telnet/), latin1("hi\r\n\xff\xfd\0\xff\xfb\x01\xff\xfa\x18\x01\xff\xf0a\r\0\xff\xff")],
    check: telnet,
  },
  keys: { seeds: () => KEYS, check: keys },
  "telnet-terminal": {
    seeds: () => [
      latin1("\xff\xfd\x18\xff\xfa\x18\x01\xff\xf0a\xff\xfd\x1f\xff\xff\xff\xfe\x1f\xff\xfe\x18\xff\xfd\x1f"),
    ],
    check: telnetTerminal,
  },
  "keys-given": {
    seeds: () => ["Up=05", "F1=0B,44", "Ctrl-Alt-x=0x1b", "shift+tab=9", "==3d"].map(latin1),
    check: givenKeys,
  },
  "tty-addresses": { seeds: () => [latin1("a\n~\x11\n\r~\x11\r\nb~~\x11\n\n\n~\x11\r\r\n")], check: wholeAddresses },
};
