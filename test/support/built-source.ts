// Vitest makes each use of an import a call of a getter, which slows termconv's loops by about a third. So the tests
// import a copy of src that Node loads by itself, with one module for each file.
import { readdirSync, rmSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { build } from "rolldown";

const SOURCE = join(import.meta.dirname, "../../src");
/** Vitest leaves what is in node_modules to Node. Each run has a folder of its own. */
const BUILT = join(SOURCE, `../node_modules/.cache/termconv-${process.pid}`);

export const importBuiltSource = {
  name: "import-built-source",
  enforce: "pre",
  resolveId(id: string, importer = "") {
    const path = relative(SOURCE, resolve(dirname(importer), id));
    return id.startsWith(".") && !path.startsWith("..") ? join(BUILT, path.replace(/\.[jt]s$/, ".mjs")) : undefined;
  },
};

export async function setup() {
  const files = readdirSync(SOURCE, { recursive: true }).filter((name) => /(?<!\.d)\.ts$/.test(name));
  await build({
    input: Object.fromEntries(files.map((name) => [name.slice(0, -".ts".length), join(SOURCE, name)])),
    platform: "node",
    treeshake: false,
    transform: { target: "node20" },
    // gifenc has no named exports under Node, so it is bundled, as in the library.
    external: (id) => /^[@a-z]/.test(id) && id !== "gifenc",
    output: { dir: BUILT, preserveModules: true, entryFileNames: "[name].mjs", sourcemap: "inline" },
  });
  return () => rmSync(BUILT, { recursive: true });
}
