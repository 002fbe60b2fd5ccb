import { once } from "../../util/once.js";
import { ASCII, charset } from "../kit/charset.js";
import type { Keyboard } from "../kit/keyboard.js";
import { composed } from "./machine.js";

const [ENVOI, RETOUR, REPETITION, GUIDE, ANNULATION, SOMMAIRE, CORRECTION, SUITE, CONNEXION] = [..."ABCDEFGHI"].map(
  (letter) => `\x13${letter}`,
);

/** The keyboard at power-on. Each function key is mapped to the PC's key that is most like it. */
export const plainKeyboard = once(
  (): Keyboard => ({
    charset: charset({ 0x20: ASCII }),
    hasParity: true,
    composed: composed(),
    keys: {
      F1: GUIDE,
      F2: REPETITION,
      End: CONNEXION,
      Return: [ENVOI, "\r"],
      Backspace: CORRECTION,
      Escape: [ANNULATION, "\x1b"],
      Home: SOMMAIRE,
      PageUp: RETOUR,
      PageDown: SUITE,
    },
    // A Minitel also reports changes of its modes and its line, which are no keys.
    sequences: { start: /^\x1b(\[[\d;]*|:.?|;.{0,2})$/s, whole: /^(\x13.|\x1b(\[[\d;]*[@-~]|:..|;...))$/s },
  }),
);

/** The keyboard once the host has turned the arrows on. */
export const fullKeyboard = once((): Keyboard => {
  const plain = plainKeyboard();
  return {
    ...plain,
    keys: {
      ...plain.keys,
      Up: "\x1b[A",
      Down: "\x1b[B",
      Right: "\x1b[C",
      Left: "\x1b[D",
      Insert: "\x1b[4h",
      Delete: "\x1b[P",
    },
    modified: { Up: ["\x1b[M"], Down: ["\x1b[L"], Right: ["\x1b[4h"], Left: ["\x1b[P", "", "", "\x7f"] },
  };
});
