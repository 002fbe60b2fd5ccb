// npm run docs: assembles the demo streams, draws their pictures, and fills in the generated parts of the docs.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { parse } from "node:path";

/** `picture` is the size of the screen that the docs show. A demo with a `baud` becomes an animation. */
const DEMOS = [
  { file: "amiga.bin", from: "amiga", picture: "54x12" },
  { file: "cpc.bin", from: "cpc", picture: "40x25", baud: "1200" },
  { file: "conio.bin", from: "conio-color", picture: "16x16" },
  { file: "symshell.bin", from: "symshell", picture: "46x12" },
  { file: "portfolio.jsonl", from: "portfolio-calls", picture: "40x8" },
  { file: "ansi-bbs.ans", from: "ansi-bbs", picture: "38x8" },
  { file: "petscii.seq", from: "petscii", picture: "40x25" },
  { file: "atascii.ata", from: "atascii", picture: "40x24" },
  { file: "atari-st.vt52", from: "atari-st-low", picture: "40x25" },
  { file: "bbc.bin", from: "bbc", picture: "40x25" },
  { file: "spectrum.bin", from: "spectrum", picture: "32x22" },
  { file: "minitel.vdt", from: "minitel", picture: "40x25" },
  { file: "viewdata.bin", from: "viewdata", picture: "40x24" },
  { file: "teletext.tti", from: "teletext", picture: "40x25" },
];
const termconv = (...args) => execFileSync(process.execPath, ["bin/termconv.js", ...args], { encoding: "utf8" });

/** Replaces what stands between `<!-- NAME -->` and `<!-- end -->`. */
function fill(page, name, content) {
  const text = readFileSync(page, "utf8");
  writeFileSync(
    page,
    text.replace(new RegExp(`(<!-- ${name} -->\\n)[\\s\\S]*?(<!-- end -->)`), (_, start, end) => start + content + end),
  );
}

for (const { file, from, picture, baud } of DEMOS) {
  const path = `fixtures/demo/${file}`;
  termconv("assemble", "-f", from, `fixtures/listings/${parse(file).name}.txt`, "-o", path);
  const image = `docs/images/${parse(file).name}`;
  const job = baud ? ["--baud", baud, "-o", `${image}.gif`] : ["screen", "--scale", "2", "-o", `${image}.png`];
  termconv(...job, "-f", from, "--size", picture, path);
}
for (const file of readdirSync("docs/dialects")) {
  const page = `docs/dialects/${file}`;
  for (const [, name] of readFileSync(page, "utf8").matchAll(/<!-- list (\S+) -->/g)) {
    fill(page, `list ${name}`, `\`\`\`\n${termconv("list", name)}\`\`\`\n`);
  }
}
