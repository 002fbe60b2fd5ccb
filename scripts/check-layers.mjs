// Checks that imports point one way. `npm run lint` runs it on src; another folder may be named.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import ts from "typescript";

/** A folder may import only from itself and from those before it. The files in src itself are entries, and come last. */
const LAYERS =
  "util ir screen views paint dialects formats convert listing detect capture compare golden host live testing cli only".split(
    " ",
  );
/** These talk to the user, which only the command does. */
const ONLY_FOR_CLI = ["chalk", "commander"];

const root = process.argv[2] ?? "src";
const folderOf = (path) => (path.includes(sep) ? path.split(sep)[0] : undefined);
const rankOf = (path) => (folderOf(path) === undefined ? LAYERS.length : LAYERS.indexOf(folderOf(path)));

function faultsIn(file) {
  if (rankOf(file) < 0) return [`its folder is not one of the layers: ${LAYERS.join(", ")}`];
  const { importedFiles } = ts.preProcessFile(readFileSync(join(root, file), "utf8"));
  const isForbidden = (name) =>
    name.startsWith(".")
      ? rankOf(join(dirname(file), name)) > rankOf(file)
      : ONLY_FOR_CLI.includes(name) && folderOf(file) !== "cli";
  return importedFiles
    .filter(({ fileName }) => isForbidden(fileName))
    .map(({ fileName }) => `it may not import ${fileName}: see the layers in docs/architecture.md`);
}

for (const file of readdirSync(root, { recursive: true }).filter((name) => name.endsWith(".ts"))) {
  for (const fault of faultsIn(file)) {
    console.error(`${join(root, file)}: ${fault}`);
    process.exitCode = 1;
  }
}
