// Makes a fresh checkout ready to run: installs what is missing, and builds.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

// npm's own output goes to standard error, since the command that follows may be writing data.
if (existsSync("node_modules/rolldown")) await import("./build.mjs");
else execSync("npm ci --include=dev --no-audit --no-fund", { stdio: ["ignore", 2, 2] });
