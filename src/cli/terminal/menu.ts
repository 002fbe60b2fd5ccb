import type { Key } from "../../dialects/kit/keyboard.js";
import type { Bridge } from "../../live/bridge.js";
import { onExit } from "../io/exit.js";
import { writeError } from "../io/messages.js";
import { aroundStops } from "./tty.js";

const MENU_KEY = 0x1d;
const MENU = ["termconv", "", "  q        quit", "  Ctrl-]   send Ctrl-]", "  any other key goes back", ""].join(
  "\r\n",
);

/** Ctrl-] opens a menu, on the alternate screen so that the picture stays as it is. `onKey` sees the keys that go on. */
export function watchMenu(
  session: Bridge,
  onKey: (key: Key) => void = () => {},
): { readonly quitting: Promise<void>; close(): void } {
  /** Set while the menu is open. */
  let resumeDisplay: (() => void) | undefined;
  const draw = (text: string): void => {
    if (process.stderr.isTTY) writeError(text);
  };
  const open = (): void => {
    draw(`\x1b[?1049h\x1b[0m\x1b[2J\x1b[H${MENU}`);
    resumeDisplay = session.presenter.pause();
  };
  const close = (): void => {
    if (resumeDisplay) draw("\x1b[?1049l");
    resumeDisplay?.();
    resumeDisplay = undefined;
  };
  onExit(close);
  aroundStops({ suspend: close, resume: close });
  // With no more keys to come, an open menu would hold the picture back for ever.
  session.onKeysEnd = close;
  const quitting = new Promise<void>((quit) => {
    session.keys.intercept = (key: Key): boolean => {
      const char = "char" in key && !key.modifiers ? key.char : 0;
      if (!resumeDisplay) {
        if (char === MENU_KEY) open();
        else onKey(key);
        return char === MENU_KEY;
      }
      close();
      if (/[qQ\x03]/.test(String.fromCodePoint(char))) {
        session.keys.intercept = () => true;
        quit();
      }
      return char !== MENU_KEY;
    };
  });
  return { quitting, close };
}
