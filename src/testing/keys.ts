import type { Key, KeyName } from "../dialects/kit/keyboard.js";
import { quote, TermconvError } from "../util/errors.js";
import { pickName } from "../util/names.js";

/** A key, and what to call it in a message. */
export interface NamedKey {
  readonly key: Key;
  readonly words: string;
}

// biome-ignore format: a list
const NAMES: readonly KeyName[] = [
  "Return", "Escape", "Tab", "BackTab", "Backspace", "Delete", "Insert", "Up", "Down", "Left", "Right", "Home", "End",
  "PageUp", "PageDown",
];

const KEYS: Readonly<Record<string, Key>> = {
  ...Object.fromEntries(NAMES.map((name) => [name.toLowerCase(), { name }])),
  enter: { name: "Return" },
  esc: { name: "Escape" },
  space: { char: 0x20 },
};

const CONTROL_BITS = 0x1f;

export function keyNamed(name: string): NamedKey {
  if (typeof name !== "string") throw new TermconvError('a key is named by a string, such as "Return" or "Ctrl-C"');
  const words = `the key ${quote(name)}`;
  const [, control] = /^(?:ctrl|control)[-+]([@-_a-z])$/i.exec(name) ?? [];
  const [, number] = /^f([1-9]\d?)$/i.exec(name) ?? [];
  if (control) return { key: { char: control.charCodeAt(0) & CONTROL_BITS }, words };
  if (number) return { key: { name: `F${Number(number)}` }, words };
  if ([...name].length === 1) return keysOfText(name)[0];
  return { key: KEYS[pickName(name, Object.keys(KEYS), "key")], words };
}

export function keysOfText(text: string): NamedKey[] {
  if (typeof text !== "string") throw new TermconvError("what is typed must be a string");
  return [...text.normalize().replace(/\r\n?/g, "\n")].map((char) => ({
    key: char === "\n" ? KEYS.return : char === "\t" ? KEYS.tab : { char: char.codePointAt(0) ?? 0 },
    words: `a key for ${quote(char)}`,
  }));
}
