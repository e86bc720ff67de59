// The resources of three Kubernetes operators. Each turns a pod's memory into a total in its own way.
import { finding } from "../../findings.js";
import type { Deployment } from "../../flink/deployments.js";
import { PROCESSES, type Process } from "../../flink/keys.js";
import { GIB, KIB, MIB, parseSize, sizeValue } from "../../flink/sizes.js";
import { parseVersion, version } from "../../flink/versions.js";
import type { OuterTotal, Source } from "../source.js";
import { hasPlaceholder } from "../template.js";
import { nameOf, parseQuantity, resourcesOf } from "./kubernetes.js";
import type { Manifest } from "./manifest.js";
import { mappingSource } from "./mapping.js";
import { textOf } from "./scalar.js";
import { memberOf, type Node, nodeAt, scalarAt } from "./tree.js";

interface Operator {
  settings: string;
  deployment: Deployment;
  /** The field of `spec` that describes a process's pod. */
  pod(process: Process): string;
  /** Where in it the memory is, by precedence. */
  memory: string[];
  parse(text: string): number | undefined;
  defaultBytes?: Record<Process, number>;
  /** The first Flink version for which it writes `process.size`. */
  since: string;
  /** Whether its total wins over one in the settings. */
  overrides: boolean;
  totals(bytes: number, pod: Node | undefined): Pick<OuterTotal, "legacyValue" | "value" | "share">;
  /** A field that it refuses from `since` on, and the one to use. */
  retired?: [string, string];
  reservedKeys?: string[];
}

const REQUEST = "resources.requests.memory";
const LIMIT = "resources.limits.memory";

function numberAt(pod: Node | undefined, field: string, fallback: number): number {
  const value = Number(scalarAt(pod, field)?.text);
  return Number.isFinite(value) ? value : fallback;
}

const OPERATORS: Record<string, Operator> = {
  // Apache's. It tries Flink's units first, so "2g" and "2048m" are binary.
  FlinkDeployment: {
    settings: "flinkConfiguration",
    deployment: "kubernetes",
    pod: (process) => process,
    memory: [REQUEST, LIMIT, "resource.memory"],
    parse: (text) =>
      parseSize(text) ?? parseQuantity(text.replace(/\s/g, "").toUpperCase().replace(/B$/, "").replace(/I$/, "i")),
    since: "1.0.0",
    overrides: true,
    totals: (bytes) => ({ legacyValue: sizeValue(bytes), value: sizeValue(bytes), share: 1 }),
  },
  // Spotify's, once Google's.
  FlinkCluster: {
    settings: "flinkProperties",
    deployment: "docker",
    pod: (process) => process,
    memory: [LIMIT, REQUEST],
    parse: parseQuantity,
    since: "1.10.0",
    overrides: false,
    reservedKeys: ["high-availability", "high-availability.storageDir"],
    totals(bytes, pod) {
      const least = parseQuantity(scalarAt(pod, "memoryOffHeapMin")?.text ?? "600M") ?? 0;
      const offHeap = Math.max(least, Math.ceil((bytes * numberAt(pod, "memoryOffHeapRatio", 25)) / 100));
      const percent = numberAt(pod, "memoryProcessRatio", 80);
      const mebibytes = (size: number) => `${Math.max(0, Math.ceil(size / MIB))}m`;
      return {
        legacyValue: mebibytes(bytes - offHeap),
        value: mebibytes(Math.ceil((bytes * percent) / 100)),
        share: percent / 100,
      };
    },
  },
  // Lyft's.
  FlinkApplication: {
    settings: "flinkConfig",
    deployment: "docker",
    pod: (process) => `${process}Config`,
    memory: [REQUEST],
    parse: parseQuantity,
    defaultBytes: { taskManager: GIB, jobManager: 3 * GIB },
    since: "1.11.0",
    overrides: true,
    totals(bytes, pod) {
      const less = (fraction: number) => `${Math.trunc(Math.round(bytes - bytes * fraction) / KIB)}k`;
      const system = numberAt(pod, "systemMemoryFraction", 0.2);
      return { legacyValue: less(numberAt(pod, "offHeapMemoryFraction", 0.5)), value: less(system), share: 1 - system };
    },
    reservedKeys: ["high-availability"],
    retired: ["offHeapMemoryFraction", "systemMemoryFraction"],
  },
};

function readPod({ view, target }: Manifest, operator: Operator, spec: Node, process: Process, source: Source): void {
  const pod = nodeAt(spec, operator.pod(process));
  const field = operator.memory.find((path) => scalarAt(pod, ...path.split("."))) ?? operator.memory[0] ?? "";
  const memory = scalarAt(pod, ...field.split("."));
  const text = memory ? textOf(view, memory) : "";
  const bytes = memory ? operator.parse(text) : operator.defaultBytes?.[process];
  const line = memory ? view.lineAt(memory.start) : source.line;
  const name = `spec.${operator.pod(process)}.${field}`;
  const outer = { process, line, name, overrides: operator.overrides, since: version(operator.since) };
  if (bytes !== undefined) source.outerTotals?.push({ ...outer, ...operator.totals(bytes, pod) });
  else if (hasPlaceholder(text)) source.outerTotals?.push({ ...outer, legacyValue: text, value: text, share: 1 });
  else if (memory)
    source.findings.push(
      finding("bad-value", line, `${name} is "${text}", which is not a quantity. Write one such as 2Gi.`),
    );

  const limit = scalarAt(pod, ...LIMIT.split("."));
  const limitBytes = limit && parseQuantity(limit.text);
  if (limit && limitBytes && !operator.overrides)
    source.limits?.push({ process, bytes: limitBytes, line: view.lineAt(limit.start) });

  const [retired = "", successor] = operator.retired ?? [];
  const member = memberOf(pod, retired);
  if (member && target.has.jobManagerModel) {
    const message = `The operator refuses ${retired} once flinkVersion is 1.11 or later. Remove it when you raise flinkVersion; ${successor} takes its place.`;
    source.findings.push(finding("manual-edit", view.lineAt(member.start), message));
  }
}

function operatorSource(manifest: Manifest, resource: Node, spec: Node, kind: string, operator: Operator): Source {
  const { view } = manifest;
  const owner = memberOf(spec, operator.settings);
  const settings = owner?.value.node;
  const name = `${kind} ${nameOf(manifest, nodeAt(resource, "metadata"))}`.trim();
  const bare: Source = {
    kind: name,
    scope: "overlay",
    line: view.lineAt(spec.start),
    entries: [],
    findings: [],
    edit: () => [],
  };
  const source =
    settings?.kind === "map" ? mappingSource(view, settings, name, "overlay", { owner, stringsOnly: true }) : bare;
  const declared = scalarAt(spec, "flinkVersion")?.text ?? "";
  const from = parseVersion(declared.replaceAll("_", "."));
  source.deployment = { value: operator.deployment, evidence: `kind ${kind}` };
  source.version = from && { value: from, evidence: `spec.flinkVersion is ${declared}` };
  source.outerTotals = [];
  source.limits = [];
  source.reservedKeys = operator.reservedKeys;
  for (const process of PROCESSES) readPod(manifest, operator, spec, process, source);
  return source;
}

export function readOperators(manifest: Manifest): void {
  for (const resource of resourcesOf(manifest)) {
    const kind = scalarAt(resource, "kind")?.text ?? "";
    const operator = Object.hasOwn(OPERATORS, kind) ? OPERATORS[kind] : undefined;
    const spec = nodeAt(resource, "spec");
    if (!operator || !spec) continue;
    const settings = nodeAt(spec, operator.settings);
    manifest.read(settings?.kind === "map" ? settings : spec, () => [
      operatorSource(manifest, resource, spec, kind, operator),
    ]);
  }
}
