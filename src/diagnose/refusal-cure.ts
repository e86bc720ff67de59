// For sizes that Flink refuses at its start: the least change with which it starts.

import { removableKeys, startingRanges } from "../checks/ranges.js";
import { usesCurrentModel } from "../flink/deployments.js";
import { SHIPPED_TOTAL } from "../flink/image.js";
import { DEFAULTS } from "../flink/inputs.js";
import { CURRENT, PROCESS_NAME, type Process, sizingBasis, TM } from "../flink/keys.js";
import { LEGACY_DEFAULTS } from "../flink/legacy.js";
import { isRefusal, totalOf } from "../flink/memory.js";
import { MIB, showSize, sizeValue } from "../flink/sizes.js";
import type { Sighting } from "../logs/facts.js";
import { FLOOR } from "../sizing/search.js";
import { type Cure, describeSet } from "./cure.js";
import { type Assignments, grown, heapIn, memoryWith, type Patient } from "./growth.js";

function startingSizes(patient: Patient): Assignments {
  const { options, process, runtime } = patient;
  const { totalProcess } = CURRENT[process];
  const starts = (set: Assignments) => heapIn(memoryWith(patient, set)) >= FLOOR;
  const hasTotal = sizingBasis(options, process) !== undefined || !usesCurrentModel(process, runtime.version);
  const removals = removableKeys(options, process, runtime).sort(
    (a, b) => Number(a === totalProcess) - Number(b === totalProcess),
  );
  const attempts: Assignments[] = [
    hasTotal ? {} : { [totalProcess]: SHIPPED_TOTAL[process] },
    ...startingRanges(options, process, runtime).map(({ key, usable, nearest }) => ({ [key]: usable ?? nearest })),
  ];
  return [grown(patient, {}, FLOOR), ...removals.map((key) => ({ [key]: null })), ...attempts].find(starts) ?? {};
}

export function refusalCure(patient: Patient): Cure {
  const [name, { label }] = [PROCESS_NAME[patient.process], patient.runtime.version];
  const before = memoryWith(patient);
  if (!isRefusal(before))
    return {
      basis: "none",
      set: {},
      message: `Flink refused the ${name}'s sizes, but it takes the ones that are known here. Pass --config with the file that it read, or --set for what a flag or an image adds.`,
    };
  const set = startingSizes(patient);
  const after = memoryWith(patient, set);
  const advice = isRefusal(after)
    ? "No one change mends it: keep one total, and remove the other sizes."
    : `To start it, ${describeSet(set)}: a total of ${showSize(totalOf(after) ?? 0)}, with ${showSize(heapIn(after))} of heap for the job.`;
  return {
    set,
    basis: isRefusal(after) ? "none" : "worked out",
    message: `The ${name} does not start on ${label}: ${before.error}. ${advice}`,
  };
}

/** The settings that a refusal's own figures show, for want of any others. */
export function sizesInRefusal({ sizes }: Sighting, process: Process): Assignments {
  const keys = CURRENT[process];
  const total = sizes["Total Flink Memory"];
  const isUsual = (bytes: number | undefined, usual: number) => bytes === undefined || Math.abs(bytes - usual) < MIB;
  const rows: [string, number | undefined, number][] = [
    [keys.totalProcess, sizes["Total Process Memory"], -MIB],
    [keys.totalFlink, total, -MIB],
    [keys.heap, sizes["Task Heap Memory"] ?? sizes["JVM Heap Memory"], -MIB],
    [keys.metaspace, sizes["JVM Metaspace"], DEFAULTS.metaspace],
    [
      keys.offHeap,
      sizes["Task Off-Heap Memory"] ?? sizes["Off-heap Memory"],
      process === "taskManager" ? 0 : DEFAULTS.jobManagerOffHeap,
    ],
    [TM.frameworkHeap, sizes["Framework Heap Memory"], DEFAULTS.frameworkHeap],
    [TM.frameworkOffHeap, sizes["Framework Off-Heap Memory"], DEFAULTS.frameworkOffHeap],
    [TM.managed, sizes["Managed Memory"], (total ?? 0) * DEFAULTS.managedFraction],
    [
      TM.networkMin,
      sizes["Network Memory"],
      Math.max(LEGACY_DEFAULTS.networkMin, (total ?? 0) * LEGACY_DEFAULTS.networkFraction),
    ],
  ];
  return Object.fromEntries(
    rows.filter(([, bytes, usual]) => !isUsual(bytes, usual)).map(([key, bytes]) => [key, sizeValue(bytes ?? 0)]),
  );
}
