import { renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { pathInput } from "../../src/host/files.js";
import { folderWith } from "../support/command.js";

test("a file that is replaced while it is read is refused, and never mixed with the new one", () => {
  const folder = folderWith({ log: "old", next: "new and longer" });
  const pieces = pathInput(join(folder, "log")).stream[Symbol.iterator]();
  expect(String(pieces.next().value.bytes)).toBe("old");
  renameSync(join(folder, "next"), join(folder, "log"));
  expect(() => pieces.next()).toThrow(/log: another file took its place/);
});
