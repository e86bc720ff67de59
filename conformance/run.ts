// npm run conformance -- [--record] [release...]
// npm run conformance -- clusters [name...]
// docs/conformance.md says what each checks, and what it needs.
import { parseArgs } from "node:util";
import { checkClusters } from "./cluster/all.js";
import { checkReleases } from "./releases.js";

const { values, positionals } = parseArgs({ options: { record: { type: "boolean" } }, allowPositionals: true });
const differences =
  positionals[0] === "clusters"
    ? await checkClusters(positionals.slice(1))
    : checkReleases(positionals, values.record === true);
process.exitCode = differences > 0 ? 1 : 0;
