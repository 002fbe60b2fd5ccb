// What each command takes. The help, the manual page and the shells' completions are all made from this.
import { Option } from "commander";
import { convert, screen } from "../commands/convert.js";
import type { Command, Flags } from "./flags.js";
import * as options from "./options.js";

export interface Definition {
  readonly usage: string;
  readonly description: string;
  readonly options: () => Option[];
  /** What a shell completes as an operand, if not a file. */
  readonly operand?: options.Offer;
  /** The short help shows the first three examples. */
  readonly examples: readonly string[];
  readonly load: () => Promise<Command>;
  /**
   * Replaces the last run's report, so that it cannot pass for this one's. It is called before the run, and again with
   * any fault that stops it.
   */
  readonly withdrawReport?: (operands: readonly string[], flags: Flags, fault?: string) => Promise<void>;
}

export const SHELLS = ["bash", "zsh", "fish"] as const;

const reading = (): Option[] => [...options.sourceOptions(), ...options.filterOptions()];
const live = (baud: string): Option[] => [
  options.recordOption(),
  options.strictOption(),
  ...options.sourceOptions(false),
  ...options.targetOptions(),
  ...options.sessionOptions(),
  ...options.pacingOptions(baud),
];

export const CONVERT: Definition = {
  usage: "[file...]",
  description:
    "iconv for terminals: draws the console output of old machines as they would, on your terminal or on each other.",
  options: () => [
    options.outputOption("write to this file; .txt, .png, .gif, .svg, .html or .cast chooses that format"),
    new Option("-l, --list", "show the machines and the formats"),
    options.asOption(),
    options.strictOption(),
    ...reading(),
    ...options.targetOptions(),
    ...options.pictureOptions(),
    ...options.batchOptions(),
    ...options.playOptions(),
    ...options.pacingOptions("replay at this speed, or time a gif or an asciicast by it"),
  ],
  examples: [
    "vamos compiler | termconv -f amiga        show a program's output",
    "termconv session.log.gz                   show a capture, whatever it is",
    "termconv art.ans -o art.png               draw a picture",
    "termconv -t image art.ans                 draw it in this terminal",
    "termconv -t text --out-dir txt captures/  make transcripts of a folder",
    "termconv --index --out-dir site pack.zip  publish a pack as a gallery",
    "termconv -f cpc -t conio game.bin -o out  translate for another machine",
  ],
  load: async () => convert,
};

export const COMMANDS: Readonly<Record<string, Definition>> = {
  screen: {
    usage: "[file...]",
    description: "print the last screen",
    options: () => [
      options.offering(
        "still",
        new Option(
          "--format <format>",
          "text (default), ansi, json, html, png, gif, svg, or image for a picture in this terminal",
        ),
      ),
      ...options.colourOptions(),
      options.outputOption("write to this file; .png, .gif, .svg or .html chooses that format"),
      options.forceOption(),
      options.strictOption(),
      ...reading(),
      ...options.pictureOptions(),
      ...options.batchOptions(),
    ],
    examples: ["termconv screen -f cpc game.bin", "termconv screen game.bin -o game.png"],
    load: async () => screen,
  },
  diff: {
    usage: "<a> <b>",
    description: "compare two streams by what is seen",
    options: () => [
      new Option("--html <file>", "also write the two side by side"),
      options.strictOption(),
      ...options.comparisonOptions(),
      ...reading(),
    ],
    examples: [
      "termconv diff -f amiga --mask '\\d+ ms' old.bin new.bin",
      "termconv diff -f cpc -f conio --by screen --look-alike original.bin port.bin",
    ],
    load: async () => (await import("../commands/diff.js")).diff,
  },
  golden: {
    usage: "<path...>",
    description: "check each capture X against X.golden",
    options: () => [
      new Option("-u, --update", "write the golden files that are missing or have changed"),
      options.offering(["text", "junit"], new Option("--reporter <name>", "text (default) or junit")),
      new Option("--verbose", "name each file that is skipped"),
      options.outputOption("write the report to this file, as JUnit unless --reporter says text"),
      options.strictOption(),
      ...options.comparisonOptions(),
      ...reading(),
    ],
    examples: [
      "termconv golden -f amiga --update captures/",
      "termconv golden --reporter junit captures/ > report.xml",
    ],
    load: async () => (await import("../commands/golden.js")).golden,
    withdrawReport: async (...given) => (await import("../commands/golden-report.js")).reportUnfinished(...given),
  },
  explain: {
    usage: "[file...]",
    description: "list a stream's commands, one to a line",
    options: () => [
      options.offering(
        ["text", "json", "source"],
        new Option("--format <format>", "text (default), json, or source: a listing to edit and assemble"),
      ),
      options.strictOption(),
      ...reading(),
    ],
    examples: ["termconv explain -f conio menu.bin", "termconv explain -f cpc --format source menu.bin > menu.txt"],
    load: async () => (await import("../commands/explain.js")).explain,
  },
  assemble: {
    usage: "[file]",
    description: "turn a listing of commands and text into a machine's bytes",
    options: () => [
      options.outputOption(),
      options.asOption(),
      new Option("--force", "write a machine's bytes even to a terminal"),
      new Option("--strict", "status 1 if the machine would ignore any of it"),
      ...options.listingOptions(),
    ],
    examples: [
      `echo 'MODE 1 LOCATE 5,2 "Menu £"' | termconv assemble -f cpc | termconv -f cpc`,
      "termconv assemble -f cpc menu.txt --as basic -o menu.bas",
    ],
    load: async () => (await import("../commands/assemble.js")).assemble,
  },
  detect: {
    usage: "[file...]",
    description: "say which machine wrote each stream, and why",
    options: options.filterOptions,
    examples: ["termconv detect captures/"],
    load: async () => (await import("../commands/detect.js")).detect,
  },
  run: {
    usage: "<command...>",
    operand: "program",
    description: "run a program on a pty, with keys in its own codes; Ctrl-] opens a menu",
    options: () => [
      new Option("--link <link>", "its terminal is at HOST:PORT, or on this serial device"),
      ...live("slow the program to a line of this speed, or set that of a serial link"),
    ],
    examples: [
      "termconv run -f cpm -- RunCPM",
      "termconv run -f amiga -- vim",
      "termconv run -t amiga --link /dev/ttyUSB0 -- bash",
    ],
    load: async () => (await import("../commands/run.js")).run,
  },
  connect: {
    usage: "<link>",
    description: "be the terminal of a machine at HOST:PORT or on a serial device",
    options: () => [
      new Option("--reconnect", "wait for the other side to come back"),
      ...live("the speed of a serial link (default: 9600, or 1200 for videotex)"),
    ],
    examples: ["termconv connect -f amiga localhost:1234", "termconv connect -f cpc --baud 9600 /dev/ttyUSB0"],
    load: async () => (await import("../commands/connect.js")).connect,
  },
  list: {
    usage: "[dialect]",
    operand: "dialect",
    description: "show the dialects and filters, or one machine's codes and glyphs",
    options: () => [],
    examples: ["termconv list cpc"],
    load: async () => (await import("../commands/list.js")).list,
  },
  completion: {
    usage: "<shell>",
    operand: SHELLS,
    description: "print the completions for bash, zsh or fish",
    options: () => [],
    examples: [
      "source <(termconv completion bash)",
      "termconv completion fish > ~/.config/fish/completions/termconv.fish",
    ],
    load: async () => (await import("../commands/completion.js")).completion,
  },
  help: {
    usage: "[command]",
    operand: "command",
    description: "show all of a command's help",
    options: () => [new Option("--man", "write the manual page, for man to show")],
    examples: ["termconv help golden", "termconv help --man | man -l -"],
    load: async () => (await import("../commands/help.js")).help,
  },
};

/** A command's flags, in the order of its help. */
export const flagsOf = (definition: Definition): Option[] =>
  options.commonFirst([
    ...definition.options(),
    ...options.everyCommandsOptions(),
    ...(definition === CONVERT ? [new Option("-V, --version", "print the version")] : []),
    new Option("-h", "show a short help"),
    new Option("--help", "show all the help"),
  ]);
