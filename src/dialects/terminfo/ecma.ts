// Tells which strings of an entry mean what ECMA-48 says, so that xterm's parser can read those.

const TOKENS = /^(?:\x1b\[[0-?]*[ -/]*[@-~]|\x1b[ -/]*[0-Z\\-~]|[^\x1b -\xff])*$/;

/** With 7-bit controls and no leading zeros. */
export const inPlainForm = (text: string): string =>
  text
    .replaceAll("\x80", "")
    .replace(/[\x81-\x9f]/g, (control) => `\x1b${String.fromCharCode(control.charCodeAt(0) - 0x40)}`)
    .replace(/(?<=[[;])0+(?=\d)/g, "");

/** Whether it is all controls and whole sequences, with `standard` among them. There `^` stands for ESC. */
export function isStandard(text: string, standard: RegExp): boolean {
  const plain = inPlainForm(text);
  return TOKENS.test(plain) && standard.test(plain.replaceAll("\x1b", "^"));
}

/** The parameters of all its SGRs, in order. */
export const sgrCodes = (text: string): number[] =>
  [...inPlainForm(text).matchAll(/\x1b\[([\d;]*)m/g)].flatMap(([, codes]) => codes.split(";").map(Number));
