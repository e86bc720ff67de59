// npm run conformance -- [--record] [release...]
// npm run conformance -- clusters [name...]
// npm run conformance -- symptoms [--record] [name...]
// docs/conformance.md says what each checks, and what it needs.
import { parseArgs } from "node:util";
import { checkClusters } from "./cluster/all.js";
import { checkSymptoms } from "./cluster/symptoms.js";
import { checkReleases } from "./releases.js";

const { values, positionals } = parseArgs({ options: { record: { type: "boolean" } }, allowPositionals: true });
const [part, ...names] = positionals;
const records = values.record === true;
const differences =
  part === "clusters"
    ? await checkClusters(names)
    : part === "symptoms"
      ? await checkSymptoms(names, records)
      : checkReleases(positionals, records);
process.exitCode = differences > 0 ? 1 : 0;
