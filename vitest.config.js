import { defineConfig } from "vitest/config";

// The limit only stops a test that hangs. Speed is the benchmark's business.
export default defineConfig({ test: { testTimeout: 300_000, hookTimeout: 300_000 } });
