import type { Charset } from "../kit/charset.js";
import type { Keyboard, KeyName } from "../kit/keyboard.js";
import { KEY_CAPABILITIES } from "../kit/terminfo.js";
import { KEYBOARD as XTERM_KEYBOARD } from "../xterm/keyboard.js";
import type { Model } from "./model.js";
import { NUL_STAND_IN } from "./parameters.js";

const CURSOR_KEY = /^\x1bO([A-DHF])$/;

/**
 * An entry gives the cursor keys as they are after `smkx`, which is what `isApplication` asks for. Without a `charset`
 * text is typed in UTF-8.
 */
export function keyboardOf(model: Model, charset: Charset | undefined, isApplication: boolean): Keyboard {
  const hasModes = /\x1b\[\?1h/.test(model.spell("smkx"));
  const own = Object.entries(KEY_CAPABILITIES).flatMap(([key, name]): [KeyName, string[]][] => {
    const sent = name ? model.spell(name).replaceAll(NUL_STAND_IN, "\0") : "";
    const normal = hasModes ? sent.replace(CURSOR_KEY, "\x1b[$1") : sent;
    return sent === "" ? [] : [[key as KeyName, [...new Set(isApplication ? [sent, normal] : [normal, sent])]]];
  });
  const backspace = model.spell("kbs") || "\x7f";
  // If two keys send the same bytes, the later one here is the one that is recognised.
  const keys = {
    Escape: "\x1b",
    ...Object.fromEntries(own.filter(([key]) => key !== "Backspace")),
    Backspace: backspace,
    Tab: "\t",
    Return: "\r",
  };
  const hasRubOut = own.some(([, sent]) => sent.includes("\x7f"));
  const { sequences } = XTERM_KEYBOARD;
  return {
    keys: hasRubOut ? keys : { ...keys, Backspace: [...new Set([backspace, "\x7f"])] },
    ...(charset && { charset }),
    ...(model.isEcma && sequences && { sequences }),
  };
}
