// The terminals that work with no database. Their entries hold the same facts as ncurses's, less what termconv never uses.
import type { Entry } from "../entry.js";
import type { Lore } from "../model.js";
import { vt52, vt100, vt220 } from "./dec.js";
import { hz1500 } from "./hazeltine.js";
import { h19 } from "./heath.js";
import { kaypro } from "./kaypro.js";
import { adm3a, adm31 } from "./lear-siegler.js";
import { tvi925, tvi950 } from "./televideo.js";
import { wy50, wy60 } from "./wyse.js";

export interface BuiltIn {
  readonly entry: Entry;
  readonly lore: Lore;
}

export const BUILT_IN: readonly BuiltIn[] = [
  adm3a,
  adm31,
  kaypro,
  tvi925,
  tvi950,
  h19,
  hz1500,
  vt52,
  vt100,
  vt220,
  wy50,
  wy60,
];
