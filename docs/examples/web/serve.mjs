// npm run example [-- PORT]: bundles the page's worker with the library, and serves the page to this computer alone.
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { rolldown } from "rolldown";

const HOST = "127.0.0.1";
const TYPES = { "": "text/html", ".css": "text/css", ".js": "text/javascript" };
const [port = "8080"] = process.argv.slice(2);
const here = fileURLToPath(new URL(".", import.meta.url));
const demos = join(here, "../../../fixtures/demo");

function stop(reason) {
  console.error(`cannot serve on port ${port} (${reason}): name another, as in npm run example -- 8081`);
  process.exit(2);
}

if (!/^\d+$/.test(port) || Number(port) > 65535) stop("it is no port");
const bundle = await rolldown({ input: join(here, "worker.js"), platform: "browser" });
const { output } = await bundle.generate({ format: "iife", codeSplitting: false, minify: true });
const files = new Map([
  ["/", readFileSync(join(here, "index.html"))],
  ["/style.css", readFileSync(join(here, "style.css"))],
  ["/page.js", readFileSync(join(here, "page.js"))],
  ["/worker.js", output[0].code],
  ...readdirSync(demos).map((name) => [`/demo/${name}`, readFileSync(join(demos, name))]),
]);

const server = createServer(({ url }, response) => {
  const [path] = url.split("?");
  const type = TYPES[extname(path)];
  response.writeHead(files.has(path) ? 200 : 404, {
    "content-type": type ? `${type}; charset=utf-8` : "application/octet-stream",
  });
  response.end(files.get(path) ?? "Not found");
});
server.on("error", ({ code }) => stop(code));
server.listen(Number(port), HOST, () => console.log(`Open http://${HOST}:${server.address().port}/ (Ctrl-C stops it)`));
