import { defineConfig } from "vitest/config";

// Many tests start the command as a process, which a busy machine can make slow.
export default defineConfig({ test: { include: ["test/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 180_000 } });
