// An entry lists only what curses needs, but programs use all the codes of a terminal's family.
import { EDITING_EXTRAS } from "./built-in/lear-siegler.js";
import { attributeByte, ESC, type Extras, each } from "./built-in/shared.js";
import { ATTRIBUTE_BITS } from "./built-in/televideo.js";
import { clearScreen } from "./capabilities.js";
import { lineGlyphs } from "./glyphs.js";
import type { Lore, Model } from "./model.js";

/** `Model.example` of an ADM-3A's address. */
const ADM_ADDRESS = `${ESC}=%'`;

const ADM_FAMILY: Extras = {
  ...EDITING_EXTRAS,
  "\v": ["cuu1", "up one row", (console) => console.stepUp()],
  "\f": ["cuf1", "right one column", (console) => console.stepRight()],
  "\x1a": ["clear", "clear the screen and go home", clearScreen],
  "\x1e": ["home", "to the top left", (console) => console.address(0, 0)],
  ...each("E", ["il1", "insert a row", (console) => console.shiftRows(-1)]),
  ...each("R", ["dl1", "delete a row", (console) => console.shiftRows(1)]),
  ...each("W", ["dch1", "delete a cell", (console) => console.edit().shiftCells(1)]),
};

/**
 * `ESC G` with each attribute byte. Each is a command of its own, so that the entry's strings can override them singly.
 */
export function attributeCodes(isCookie: boolean): Extras {
  const [name, , run] = attributeByte(ATTRIBUTE_BITS, isCookie)[`${ESC}G`];
  return Object.fromEntries(
    [..."0123456789:;<=>?pqrstuvwxyz{|}~"].map((char) => [
      `${ESC}G${char}`,
      [name, `use the attributes ${char}`, (console) => run(console, char.charCodeAt(0), 0)],
    ]),
  );
}

/** The codes that a terminal inherits if it addresses its cursor as an ADM-3A does. */
export function familyLore(model: Model): Lore | undefined {
  if (model.example("cup") !== ADM_ADDRESS) return undefined;
  const hasAttributeByte = (["rev", "smso"] as const).some((name) => model.spell(name) === `${ESC}G4`);
  const glyphs = lineGlyphs(model);
  const codes = Object.entries({ ...ADM_FAMILY, ...(hasAttributeByte && attributeCodes(model.usesCookies)) });
  return { inherited: Object.fromEntries(codes.filter(([text]) => !glyphs.has(text.charCodeAt(0)))), wrapsRight: true };
}
