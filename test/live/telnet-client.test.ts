import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { TelnetClient } from "../../src/live/telnet-client.js";
import { bytes, inChunks, latin1 } from "../support/cases.js";
import { start, until } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { onTerminal, serve } from "../support/live.js";

const [WILL, WONT, DO, DONT] = ["\xff\xfb", "\xff\xfc", "\xff\xfd", "\xff\xfe"];
const [BINARY, ECHO, GO_AHEAD, TERMINAL_TYPE] = ["\0", "\x01", "\x03", "\x18"];

function hear(input: string, chunkSize = 1 << 20) {
  let answers = "";
  const client = new TelnetClient((answer) => (answers += latin1(answer)), false);
  const shown = inChunks(bytes(input), chunkSize).map((chunk) => latin1(client.receive(chunk)));
  const data = shown.join("") + latin1(client.stopWaiting());
  return { data, answers, sends: latin1(client.encode(bytes("\xff\r \r\n"))) };
}

describe.each([1, 2, 7, 1 << 20])("in chunks of %i", (chunkSize) => {
  test.each([
    ["DONT", `${DONT + ECHO}hi`, "hi"],
    ["WONT", `${WONT + ECHO}hi`, "hi"],
    ["one option and then text", `${DO + TERMINAL_TYPE}hi`, "hi"],
    ["a banner", `Welcome!\r\n${WILL + ECHO}hi`, "Welcome!\r\nhi"],
    ["a banner that fills all but a byte of 1 KiB", `${"x".repeat(1023)}${WILL + ECHO}`, "x".repeat(1023)],
    ["an option of a MUD", `${WILL}\xc9hi`, "hi"],
  ])("it is telnet when the server opens with %s", (_what, input, data) => {
    expect(hear(`${input}\xff\xff`, chunkSize)).toMatchObject({ data: `${data}\xff`, sends: "\xff\xff\r\0 \r\n" });
  });

  test.each([
    ["1 KiB of text", `${"x".repeat(1024)}${WILL + ECHO}`],
    ["a control", `\x0c${WILL + ECHO}`],
    ["DEL", `\x7f${WILL + ECHO}`],
    ["a letter that is not ASCII", `caf\xe9${WILL + ECHO}`],
    ["FF as a glyph", `\xff\xff${WILL + ECHO}`],
    ["FF FB as glyphs", `${WILL}ok`],
    ["half a negotiation", `hi${WILL}`],
  ])("it is a clean line when the server opens with %s", (_what, input) => {
    expect(hear(input, chunkSize)).toEqual({ data: input, answers: "", sends: "\xff\r \r\n" });
  });

  test("commands, subnegotiations and the NUL after a CR are no data", () => {
    const input = `${WILL + ECHO}a\xff\xf9b\xff\xfa\x18\xff\xff\x01\xff\xf0c\r\0d\0`;
    expect(hear(input, chunkSize).data).toBe("abc\rd\0");
  });
});

test.each([
  ["agrees once", WILL + ECHO + WILL + ECHO, DO + ECHO],
  ["agrees for its own side", DO + GO_AHEAD + DO + GO_AHEAD, WILL + GO_AHEAD],
  ["refuses each time it is asked", (DO + TERMINAL_TYPE).repeat(2), (WONT + TERMINAL_TYPE).repeat(2)],
  ["never echoes", DO + ECHO, WONT + ECHO],
  ["refuses what it does not know", WILL + TERMINAL_TYPE, DONT + TERMINAL_TYPE],
  ["does not answer a no to what is off", WONT + ECHO + DONT + GO_AHEAD, ""],
  ["confirms a no to what is on, once", WILL + ECHO + WONT + ECHO + WONT + ECHO, DO + ECHO + DONT + ECHO],
  ["keeps the two sides apart", WILL + GO_AHEAD + DONT + GO_AHEAD + DO + GO_AHEAD, DO + GO_AHEAD + WILL + GO_AHEAD],
])("as RFC 1143 says, it %s", (_what, input, answers) => {
  expect(hear(input).answers).toBe(answers);
});

test("binary mode is for one direction at a time", () => {
  expect(hear(`${DO + BINARY}\r\0`)).toMatchObject({ data: "\r", sends: "\xff\xff\r \r\n" });
  expect(hear(`${WILL + BINARY}\r\0`)).toMatchObject({ data: "\r\0", sends: "\xff\xff\r\0 \r\n" });
});

test("a banner shows at once, and so in the end does an FF that nothing follows", async () => {
  const running = start(`connect -f amiga ${(await serve("hi \xff")).address}`);
  await until(() => expect(running.out).toBe("hi ÿ"));
});

test("answers do not pile up for a peer that negotiates and does not read", async () => {
  const flood = Buffer.alloc(48_000_000, bytes(WILL + ECHO + WONT + ECHO));
  const far = await serve((socket) => socket.pause().write(Buffer.concat([flood, bytes("done")])));
  const running = start(`connect -f amiga ${far.address}`);
  await until(() => expect(running.out).toBe("done"));
  let [answered, last] = [0, 0];
  const [socket] = far.sockets;
  socket.on("data", (data) => {
    answered += data.length;
    last = data.at(-1);
  });
  running.child.stdin.write(".");
  for (socket.resume(); last !== 0x2e; ) await once(socket, "data");
  // Most of what does come was in the kernel's buffers.
  expect(answered).toBeLessThan(flood.length / 2);
});

slowTest("a peer that reads gets every answer, however many there are", async () => {
  const far = await serve("");
  start(`connect -f amiga ${far.address}`);
  await until(() => expect(far.sockets.length).toBe(1));
  for (let round = 1; round <= 5; round++) {
    far.sockets[0].write(bytes((DO + ECHO).repeat(10_000)));
    await until(() => expect(far.got.length).toBe(round * 30_000));
  }
});

describe("a host that asks about the terminal", () => {
  const WINDOW_SIZE = "\x1f";
  const sub = (text: string) => `\xff\xfa${text}\xff\xf0`;
  const QUESTIONS = `${DO + TERMINAL_TYPE}${sub(`${TERMINAL_TYPE}\x01`)}${DO + WINDOW_SIZE}`;

  test.each(
    some(
      [
        ["-f wy60", "wy60", "\0\x50\0\x18"],
        ["-f ansi-bbs", "ansi", "\0\x50\0\x19"],
        ["-f xterm --size 255x260", "xterm-256color", "\0\xff\xff\x01\x04"],
      ],
      3,
    ),
  )("is told its type and size: %s", async (flags, type, size) => {
    const far = await serve(QUESTIONS);
    start(`connect ${flags} ${far.address}`);
    const answers = [
      WILL + TERMINAL_TYPE,
      sub(`${TERMINAL_TYPE}\0${type}`),
      WILL + WINDOW_SIZE,
      sub(WINDOW_SIZE + size),
    ];
    await until(() => expect(far.got).toBe(answers.join("")));
  });

  test("is told of each new size", async () => {
    const far = await serve(DO + WINDOW_SIZE);
    const terminal = onTerminal(`termconv connect -f xterm ${far.address}`);
    await until(() => expect(far.got).toContain(sub(`${WINDOW_SIZE}\0\x50\0\x19`)));
    terminal.resize(60, 20);
    await until(() => expect(far.got).toContain(sub(`${WINDOW_SIZE}\0\x3c\0\x14`)));
  });

  test("is refused by an end that is no terminal, and gets no value that it has not agreed on", () => {
    expect(hear(QUESTIONS).answers).toBe(WONT + TERMINAL_TYPE + WONT + WINDOW_SIZE);
  });
});
