// Tells which strings of an entry mean what ECMA-48 says, so that xterm's parser can read those.

const TOKENS = /^(?:\x1b\[[0-?]*[ -/]*[@-~]|\x1b[ -/]*[0-Z\\-~]|[^\x1b -\xff])*$/;

/** Rewrites a string with 7-bit controls, and without leading zeros in its parameters. */
export const inPlainForm = (text: string): string =>
  text
    .replaceAll("\x80", "")
    .replace(/[\x81-\x9f]/g, (control) => `\x1b${String.fromCharCode(control.charCodeAt(0) - 0x40)}`)
    .replace(/(?<=[[;])0+(?=\d)/g, "");

/** Whether the string is only controls and whole sequences, and matches `standard`, in which `^` stands for ESC. */
export function isStandard(text: string, standard: RegExp): boolean {
  const plain = inPlainForm(text);
  return TOKENS.test(plain) && standard.test(plain.replaceAll("\x1b", "^"));
}

/** The parameters of all the SGR sequences in a string, in order. */
export const sgrCodes = (text: string): number[] =>
  [...inPlainForm(text).matchAll(/\x1b\[([\d;]*)m/g)].flatMap(([, codes]) => codes.split(";").map(Number));
