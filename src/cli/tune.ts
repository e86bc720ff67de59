// Tunes V8 for a fleet. By its defaults, compiling takes a third of the processor time of 10,000 files.
import type v8 from "node:v8";
import { prepareForLargeSizes } from "../flink/resolve.js";
import { lazily } from "../lazy.js";

/** Optimise sooner, in smaller pieces, and collect young objects without waiting for threads that are busy compiling. */
const FLAGS =
  "--interrupt-budget=15000 --max-inlined-bytecode-size-cumulative=100 --no-turbo-loop-peeling --no-parallel-scavenge";

export function tuneForFleet(): void {
  // V8's flags come and go, and it complains of one that it does not know. These are Node 20's.
  if (process.versions.v8.startsWith("11.3.")) lazily<typeof v8>("node:v8")().setFlagsFromString(FLAGS);
  prepareForLargeSizes();
}
