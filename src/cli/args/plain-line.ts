import type { Flags } from "./flags.js";

const isOperand = (word: string | undefined): word is string => word !== undefined && /^[^-]/.test(word);

/**
 * Reads the commonest command line, which has only files and at most one each of -f and -t. That spares it the loading of
 * commander, a tenth of the start-up. Anything else, and any word that could be a command, is left to commander.
 */
export function readPlainLine(argv: readonly string[]): { operands: string[]; flags: Flags } | undefined {
  const operands: string[] = [];
  const flags: { from?: string[]; to?: string } = {};
  for (let at = 0; at < argv.length; at++) {
    const word = argv[at];
    if (word === "-f" && flags.from === undefined && isOperand(argv[at + 1])) flags.from = [argv[++at]];
    else if (word === "-t" && flags.to === undefined && isOperand(argv[at + 1])) flags.to = argv[++at];
    else if (isOperand(word) && /[^a-z]/i.test(word)) operands.push(word);
    else return undefined;
  }
  return argv.length > 0 ? { operands, flags } : undefined;
}
