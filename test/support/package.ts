import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./command.js";
import { SLOW } from "./effort.js";

export const TSC = join(ROOT, "node_modules/typescript/bin/tsc");

/**
 * Makes a copy of the package to pack. Packing the checkout itself would build dist again under the other tests, with
 * npm 10 even after --ignore-scripts. Only the slow tests need the declarations.
 */
export function copyPackage(folder: string) {
  const { scripts, ...manifest } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  for (const part of manifest.files.filter((name) => name !== "dist/types"))
    cpSync(join(ROOT, part), join(folder, part), { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
  if (SLOW) execFileSync(process.execPath, [TSC, "--outDir", join(folder, "dist/types")], { cwd: ROOT });
}
