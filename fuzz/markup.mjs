// A strict reader of the HTML and XML that termconv writes. It shares no code with the writers.
import assert from "node:assert";
import { assertNoControls } from "./streams.mjs";

const TOKEN = /<(\/?)([a-z]\w*)((?: [\w:-]+(?:="[^"<]*"|=[\w-]+)?)*)(\/?)>|([^<]+)/y;
const ATTRIBUTE = / ([\w:-]+)(?:="([^"]*)"|=([\w-]+))?/g;
const PROLOGUE = /^(<!DOCTYPE html>|<\?xml [^<>]*\?>)?/;
const EMPTY_ELEMENTS = ["meta", "img", "br"];
const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"' };

const unescaped = (text) =>
  text.replace(/&(?:(\w+);)?/g, (found, name) => ENTITIES[name] ?? assert.fail(`a stray ${found}`));

/** Each run of text, with the elements that it lies in. It throws unless the markup is well formed and runs nothing. */
export function readMarkup(markup) {
  assertNoControls(markup.replaceAll("\t", " "));
  assert.doesNotMatch(markup, /[\ufffe\uffff]/);
  const [open, runs] = [[], []];
  for (let at = PROLOGUE.exec(markup)[0].length; at < markup.length; at = TOKEN.lastIndex) {
    // A gallery lists its files in comments, which must hold nothing that could end one.
    TOKEN.lastIndex = at + (/^<!-- [\w%./~? -]+ -->/.exec(markup.slice(at))?.[0].length ?? 0);
    const [, closes, tag, rest, isEmpty, text] = TOKEN.exec(markup) ?? assert.fail(markup.slice(at, at + 60));
    if (text) runs.push({ text: unescaped(text), within: [...open] });
    else if (closes) assert.equal(tag, open.pop()?.tag);
    else {
      const pairs = [...rest.matchAll(ATTRIBUTE)].map(([, name, quoted, bare = ""]) => [
        name,
        unescaped(quoted ?? bare),
      ]);
      assert.ok(tag !== "script" && !pairs.some(([name]) => name.startsWith("on")), `<${tag}${rest}>`);
      if (!isEmpty && !EMPTY_ELEMENTS.includes(tag)) open.push({ ...Object.fromEntries(pairs), tag });
    }
  }
  assert.deepEqual(open, []);
  return runs;
}

export const runsIn = (runs, wanted) => runs.filter(({ within }) => within.some(({ tag }) => tag === wanted));

export const textIn = (runs, tag) =>
  runsIn(runs, tag)
    .map(({ text }) => text)
    .join("");

/** Gives the CSS of a run: that of each element around it, by its name, its classes and its own style. */
export function styleReader(runs) {
  const rules = new Map();
  for (const [, selectors, css] of textIn(runs, "style").matchAll(/([^{}]+)\{([^{}]*)\}/g))
    for (const selector of selectors.trim().split(",")) rules.set(selector, `${rules.get(selector) ?? ""};${css}`);
  const ofClass = (name) => rules.get(`.${name}`) ?? assert.fail(`the class ${name} has no rule`);
  return ({ within }) =>
    Object.fromEntries(
      within
        .flatMap(({ tag, class: names, style }) => [rules.get(tag), ...(names?.split(" ").map(ofClass) ?? []), style])
        .flatMap((css) => css?.split(";") ?? [])
        .map((declaration) => declaration.split(":")),
    );
}
