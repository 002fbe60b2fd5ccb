// Copied to dist/cli. It runs main.cjs as `require` would, but from V8's code cache, which spares most of the compiling at start-up.
const { existsSync, readFileSync } = require("node:fs");
const Module = require("node:module");
const { Script } = require("node:vm");

const filename = `${__dirname}/main.cjs`;
const cachePath = `${filename}.cache`;
// V8 refuses a cache that another version made, and then compiles as usual.
const cachedData = existsSync(cachePath) ? readFileSync(cachePath) : undefined;
const script = new Script(Module.wrap(readFileSync(filename, "utf8")), { filename, cachedData });

const main = Object.assign(new Module(filename, module), { filename, loaded: true });
require.cache[filename] = main;
script.runInThisContext()(main.exports, require, main, filename, __dirname);

module.exports = { script, cachePath };
