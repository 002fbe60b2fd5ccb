// The peer: @xterm/headless takes in a file as Latin-1, at 80x25 with no scrollback.
import { createReadStream } from "node:fs";
import headless from "@xterm/headless";

const terminal = new headless.Terminal({ cols: 80, rows: 25, scrollback: 0, convertEol: true, logLevel: "off" });
for await (const text of createReadStream(process.argv[2], { encoding: "latin1", highWaterMark: 1 << 20 })) {
  await new Promise((resolve) => terminal.write(text, resolve));
}
