// Bundles the library and the command. One file loads far faster than a hundred modules.
import { build } from "esbuild";

const shared = { bundle: true, platform: "node", target: "node20", logLevel: "warning" };

await build({
  ...shared,
  entryPoints: ["src/index.ts"],
  outfile: "dist/index.js",
  format: "esm",
  packages: "external",
});
// CommonJS, because starting Node's loader of ES modules would be a large part of a short run.
await build({
  ...shared,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli.cjs",
  format: "cjs",
  define: { "import.meta.url": "__filename" },
});
