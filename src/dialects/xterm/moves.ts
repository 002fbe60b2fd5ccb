import type { Sequence } from "../kit/sequence.js";
import type { Cursor } from "./cursor.js";

/** Obeys a control sequence that moves the cursor. Returns false if it is none. */
export function move(cursor: Cursor, sequence: Sequence): boolean {
  const { letter } = sequence;
  const count = sequence.count();
  switch (letter) {
    case "H":
    case "f":
      cursor.address(count - 1, sequence.count(1) - 1);
      break;
    case "A":
    case "k":
      cursor.down(-count);
      break;
    case "B":
      cursor.down(count);
      break;
    case "E":
    case "F":
      cursor.down(letter === "E" ? count : -count);
      cursor.carriageReturn();
      break;
    case "C":
      cursor.forward(count);
      break;
    case "D":
    case "j":
      cursor.back(count);
      break;
    case "e":
    case "d":
      cursor.address(letter === "e" ? cursor.ownRow + count : count - 1, cursor.ownCol);
      break;
    case "a":
    case "G":
    case "`":
      cursor.address(cursor.ownRow, letter === "a" ? cursor.ownCol + count : count - 1);
      break;
    case "I":
    case "Z":
      cursor.tab(letter === "I" ? count : -count);
      break;
    default:
      return false;
  }
  return true;
}
