import { spawnSync } from "node:child_process";
import { HtmlValidate } from "html-validate";
import { chromium } from "playwright-core";

const executablePath = String(spawnSync("sh", ["-c", "command -v chromium"]).stdout).trim();
export const hasChromium = executablePath !== "";

const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

export const launchChromium = (...flags: string[]) => chromium.launch({ executablePath, args: [...QUIET, ...flags] });

/** What html-validate finds in a page, with its recommended rules. */
export async function pageFaults(html: string) {
  const { results } = await new HtmlValidate({ extends: ["html-validate:recommended"] }).validateString(html);
  return results.flatMap(({ messages }) => messages.map(({ ruleId, message }) => `${ruleId}: ${message}`));
}
