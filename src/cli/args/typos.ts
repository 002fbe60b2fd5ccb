import { statOf } from "../../host/paths.js";
import { TermconvError } from "../../util/errors.js";
import { editDistance } from "../../util/names.js";

const NOT_COMMANDS: Readonly<Record<string, string>> = {
  help: "did you mean --help?",
  version: "did you mean --version?",
  convert: "converting needs no command, so leave it out",
};

/** The first operand is a file or a command. If no file has its name and a command nearly does, it is a typo. */
export function mistypedCommand(operand: string | undefined, commands: readonly string[]): TermconvError | undefined {
  if (operand === undefined || !/^[a-z]{2,12}$/i.test(operand) || statOf(operand)) return undefined;
  const word = operand.toLowerCase();
  const meant = commands.find(
    (name) => editDistance(word, name) <= (name.length > 4 ? 2 : 1) || (word.length > 2 && name.startsWith(word)),
  );
  const cure = Object.hasOwn(NOT_COMMANDS, word) ? NOT_COMMANDS[word] : meant && `did you mean ${meant}?`;
  return cure ? new TermconvError(`${operand}: no such file or command: ${cure}`) : undefined;
}
