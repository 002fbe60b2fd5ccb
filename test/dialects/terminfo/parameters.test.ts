import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { paddingAt, Template } from "../../../src/dialects/terminfo/parameters.js";
import { TermconvError } from "../../../src/index.js";
import { seeded } from "../../support/streams.js";
import { compiled, HAS_TIC } from "../../support/terminfo.js";

const RESULTS = [
  ["%i%p1%d;%p2%d", [4, 9], "5;10"],
  ["%i%i%p1%d", [4], "5"],
  ["%p2%' '%+%c%p1%{32}%+%c", [1, 2], '"!'],
  ["%p1%c", [0], "\x80"],
  ["%p1%2d|%p1%02d|%p1%:-3d|%p1%.3d|%p1% d", [7], " 7|07|7  |007| 7"],
  ["%p1%x %p1%X %p1%o %p1%#x %p1%#o", [171], "ab AB 253 0xab 0253"],
  ["%p1%p2%-%d %p1%p2%*%d %p1%p2%/%d %p1%p2%m%d", [17, 5], "12 85 3 2"],
  ["%p1%p2%/%d %p1%p2%m%d", [17, 0], "0 0"],
  ["%p1%p2%&%d %p1%p2%|%d %p1%p2%^%d %p1%~%d %p1%!%d", [12, 10], "8 14 6 -13 0"],
  ["%p1%p2%<%d%p1%p2%>%d%p1%p2%=%d%p1%p1%<%d%p1%p1%>%d", [1, 2], "10000"],
  ["%p1%p2%A%d%p1%p2%O%d", [0, 2], "01"],
  ["%?%p1%{1}%=%ta%e%p1%{2}%=%tb%ec%;.", [1], "a."],
  ["%?%p1%{1}%=%ta%e%p1%{2}%=%tb%ec%;.", [2], "b."],
  ["%?%p1%{1}%=%ta%e%p1%{2}%=%tb%ec%;.", [3], "c."],
  ["%?%p1%t%?%p2%ta%eb%;c%ed%;.", [1, 0], "bc."],
  ["%?%p1%t%?%p2%ta%eb%;c%ed%;.", [0, 1], "d."],
  ["%p1%Pa%p2%PZ%ga%gZ%+%d%gb%d", [3, 4], "70"],
  ["%p1%d%%%p9%d", [1, 0, 0, 0, 0, 0, 0, 0, 9], "1%9"],
  ["%p1%d$<5>$x", [1], "1$x"],
];

test.each(RESULTS)("%s of %j", (source, parameters, result) => {
  expect(new Template(source).run(parameters)).toBe(result);
});

test("strings can be parameters, and have a length", () => {
  expect(new Template("%p1%l%d:%p1%s|%p1%5s|%p1%.2s").run(["abc"])).toBe("3:abc|  abc|ab");
});

test("a string from termcap finds its parameters on the stack", () => {
  expect(new Template("%d;%d").run([3, 4])).toBe("3;4");
});

test.each(["%", "%p", "%p0", "%z", "%{1", "%'a", "%g1", "%p1%999999d"])("%s is refused", (source) => {
  expect(() => new Template(source)).toThrow(TermconvError);
});

test("any string is either refused or gives a short result", () => {
  const piece = fc.constantFrom(..."%%%%%pPg1a'{}?te;dcsl+/m=i:-.9$<>*");
  const property = fc.property(fc.string({ unit: piece, maxLength: 30 }), fc.array(fc.integer()), (source, values) => {
    let template: Template;
    try {
      template = new Template(source);
    } catch (error) {
      expect(error).toBeInstanceOf(TermconvError);
      return;
    }
    expect(template.run(values).length).toBeLessThan(1000);
  });
  fc.assert(property, seeded(2000));
});

describe.runIf(HAS_TIC)("tput", () => {
  const tputs = (cases) => {
    const escaped = (source) =>
      source.replace(/[,^\\ ]/g, (char) => `\\${char.charCodeAt(0).toString(8).padStart(3, "0")}`);
    const TERMINFO = compiled(
      `judge|a judge,\n${cases.map(([source], index) => `\tX${index}=${escaped(source)},`).join("\n")}`,
    );
    return cases.map(([source, parameters], index) => {
      const used = Math.max(...Array.from(source.matchAll(/%p(\d)/g), ([, digit]) => Number(digit)));
      const args = ["-T", "judge", `X${index}`, ...parameters.slice(0, used).map(String)];
      return execFileSync("tput", args, { env: { ...process.env, TERMINFO }, encoding: "latin1" });
    });
  };

  test("gives the same results", () => {
    expect(tputs(RESULTS)).toEqual(RESULTS.map(([, , result]) => result));
  });

  test("agrees on random programs", () => {
    const joined = (...parts) =>
      fc
        .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
        .map((all) => all.join(""));
    const { program } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom("%p1", "%p2", "%{0}", "%{37}", "%'A'", "%ga"),
        joined(tie("value"), tie("value"), "%", fc.constantFrom(..."+-*/m&|^=<>AO")),
        joined(tie("value"), fc.constantFrom("%!", "%~")),
      ),
      step: fc.oneof(
        { maxDepth: 2 },
        joined(tie("value"), fc.constantFrom("%d", "%3d", "%03d", "%:-4d", "%x", "%4.2X", "%o", "%Pa")),
        joined("%?", tie("value"), "%t", tie("step"), "%e", tie("step"), "%;"),
        joined("%?", tie("value"), "%t", tie("step"), "%;"),
      ),
      program: joined("%{0}%Pa%p1%d%p2%d", fc.constantFrom("", "%i"), tie("step"), ";", tie("step")),
    }));
    const cases = fc.sample(fc.tuple(program, fc.tuple(fc.nat(200), fc.nat(200))), seeded(60));
    for (const one of cases) expect([new Template(one[0]).run(one[1])], one[0]).toEqual(tputs([one]));
  });
});

test.each([
  ["$<10>", {}, "\0".repeat(10)],
  ["$<1.5*>", {}, "\0".repeat(6)],
  ["$<10>", { pad: "\x7f" }, "\x7f".repeat(10)],
  ["$<10>", { xon: true }, ""],
  ["$<10/>", { xon: true }, "\0".repeat(10)],
  ["$<10>", { pb: 9600 }, "\0".repeat(10)],
  ["$<10>", { pb: 19200 }, ""],
  ["$<10/>", { npc: true }, ""],
])("at 9600 baud, %s on four rows of %j", (delay, capabilities, padding) => {
  expect(new Template(`a${delay}b`).run([], paddingAt(9600, capabilities, 4))).toBe(`a${padding}b`);
});
