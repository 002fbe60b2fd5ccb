// The names of keys, as `--key` and a test's `press` take them.
import { type KeySettings, keyId } from "../convert/key-translator.js";
import type { Options } from "../convert/options.js";
import { type Key, type KeyName, keyEncoder, Modifier } from "../dialects/kit/keyboard.js";
import { KEYBOARD as XTERM_KEYBOARD } from "../dialects/xterm/keyboard.js";
import { SPACE } from "../screen/glyphs.js";
import { quote, TermconvError } from "../util/errors.js";
import { editDistance } from "../util/names.js";

// biome-ignore format: a list
const NAMES: readonly KeyName[] = [
  "Up", "Down", "Left", "Right", "Home", "End", "PageUp", "PageDown", "Insert", "Delete", "Backspace", "Return", "Escape",
  "Tab", "BackTab",
];

const KEYS = new Map<string, Key>([
  ...NAMES.map((name): [string, Key] => [name.toLowerCase(), { name }]),
  ["enter", { name: "Return" }],
  ["esc", { name: "Escape" }],
  ["space", { char: SPACE }],
]);

const CHOICES = `choose from ${NAMES.join(", ")}, Space, a function key such as F1, or one character, with any of Ctrl-, Alt- and Shift- before it`;
const MODIFIERS = { shift: /shift/i, alt: /alt/i, ctrl: /ctrl|control/i };
const CONTROL_BITS = 0x1f;

function plainKey(name: string): Key | undefined {
  const [, number] = /^f([1-9]\d?)$/i.exec(name) ?? [];
  if (number) return { name: `F${Number(number)}` };
  return [...name].length === 1 ? { char: name.codePointAt(0) ?? 0 } : KEYS.get(name.toLowerCase());
}

/** Shift and Ctrl turn a character into another one. This returns `undefined` if there is no such character. */
function withModifiers(char: number, held: number): Key | undefined {
  const [given, modifiers] = [String.fromCodePoint(char), held & Modifier.alt];
  if (held & Modifier.ctrl) return /[ @-_a-z]/.test(given) ? { char: char & CONTROL_BITS, modifiers } : undefined;
  if (!(held & Modifier.shift)) return { char, modifiers };
  const capital = given.toUpperCase();
  return /^\p{Lu}$/u.test(capital) ? { char: capital.codePointAt(0) ?? 0, modifiers } : undefined;
}

export function keyNamed(given: string): Key {
  const [, prefix, name] = /^((?:(?:ctrl|control|alt|shift)[-+])*)(.*)$/is.exec(given) ?? [];
  const held = Object.entries(MODIFIERS).reduce(
    (sum, [modifier, word]) => sum + (word.test(prefix) ? Modifier[modifier as keyof typeof Modifier] : 0),
    0,
  );
  const plain = plainKey(name);
  if (plain && "name" in plain)
    return plain.name === "Tab" && held === Modifier.shift ? { name: "BackTab" } : { ...plain, modifiers: held };
  const key = plain && "char" in plain ? withModifiers(plain.char, held) : undefined;
  if (key) return key;
  const nearest = [...KEYS.keys()].find((known) => editDistance(name.slice(0, 40).toLowerCase(), known) === 1);
  const why = plain
    ? "name the character that it types"
    : `${nearest ? `did you mean ${nearest}? Else ` : ""}${CHOICES}`;
  throw new TermconvError(`unknown key ${quote(given)}: ${why}`);
}

/** A terminal sends these controls for named keys too, so a setting for the control must also apply to the named key. */
const TYPED_AS: Readonly<Record<number, Key>> = {
  8: { name: "Backspace", modifiers: Modifier.ctrl },
  9: { name: "Tab" },
  13: { name: "Return" },
  27: { name: "Escape" },
};

function readSetting(setting: string): [Key, string] {
  const at = setting.lastIndexOf("=");
  if (at < 1) throw new TermconvError(`${quote(setting)} sets no key: give NAME=HEX, as in Up=05 or F1=0B,44`);
  const key = keyNamed(setting.slice(0, at));
  const bytes = setting.slice(at + 1).split(",");
  const wrong = bytes.find((byte) => !/^\s*(0x)?[\da-f]{1,2}\s*$/i.test(byte));
  if (wrong === undefined) return [key, bytes.map((byte) => String.fromCharCode(Number.parseInt(byte, 16))).join("")];
  throw new TermconvError(`${quote(wrong)} is no byte: give bytes in hex, from 00 to FF, with commas, as in F1=0B,44`);
}

/** Checks the options `keys` and `key`. */
export function keySettings({ keys, key: settings = [] }: Options): KeySettings {
  const given = settings.map(readSetting);
  const twins = given.flatMap(([key, bytes]): [Key, string][] =>
    "char" in key && !key.modifiers && key.char in TYPED_AS ? [[TYPED_AS[key.char], bytes]] : [],
  );
  const typed = keyEncoder(XTERM_KEYBOARD);
  const chords = given
    .filter(([key]) => key.modifiers === Modifier.alt && typed(key) === "")
    .map(([key]): [string, Key] => [`\x1b${typed({ ...key, modifiers: 0 } as Key)}`, key]);
  return { keys, bytesOfKeys: new Map([...twins, ...given].map(([key, bytes]) => [keyId(key), bytes])), chords };
}
