import { createRandom } from "./random.mjs";

const GLYPHS = "\xdb\xdb\xdb\xdb\xdc\xdc\xdf\xdf\xb0\xb1\xb2\xdd\xde  \xfe.:aeo";
const COLS = 80;

/** The bytes of a picture with a SAUCE record: blocks and shades, with a new colour every four cells or so. */
export function makeArt(seed, rows) {
  const random = createRandom(Math.imul(seed, 0x9e3779b1));
  let art = "";
  for (let row = 0; row < rows; row++) {
    for (let col = 0, count = 0; col < COLS - 8; col += count) {
      count = random.between(1, 7);
      if (random.below(6) === 0) art += `\x1b[${count}C`;
      else {
        art += `\x1b[0;${random.pick(["", "1;"])}3${random.below(8)};4${random.pick([0, 0, 0, 1, 4, 7])}m`;
        for (let done = 0; done < count; done++) art += random.pick(GLYPHS);
      }
    }
    art += "\x1b[0m\r\n";
  }
  const record = `SAUCE00${`Picture ${seed}`.padEnd(75)}19960101\0\0\0\0\x01\x01${String.fromCharCode(COLS)}`;
  return Buffer.from(`${art}\x1a${record.padEnd(106, "\0")}${"IBM VGA".padEnd(22, "\0")}`, "latin1");
}
