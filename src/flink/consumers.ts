// Who uses managed memory, and how Flink shares it out.
import { isFalse, parseInt32 } from "./java.js";
import { firstSet, type Options, RELATED } from "./keys.js";
import { multiply } from "./sizes.js";
import type { Version } from "./versions.js";

export const CONSUMERS = ["OPERATOR", "STATE_BACKEND", "PYTHON"] as const;
export type Consumer = (typeof CONSUMERS)[number];
export type Weights = Record<Consumer, number>;

export const BACKEND_KEYS = ["state.backend.type", "state.backend"];
export const RUNTIME_MODE = "execution.runtime-mode";

export interface Backend {
  key: string;
  name: string;
  kind: "heap" | "rocksdb" | "forst" | "custom";
}

function kindOf(name: string): Backend["kind"] {
  if (/rocksdb/i.test(name)) return "rocksdb";
  if (/forst/i.test(name)) return "forst";
  const heap = /^["']?(?:filesystem|jobmanager|hashmap)["']?$|\.(?:Fs|Memory|HashMap)StateBackendFactory$/i.test(name);
  return heap ? "heap" : "custom";
}

function memoryKeys(backend: string): { managed: string; perSlot: string; perTaskManager: string } {
  const prefix = `state.backend.${backend}.memory`;
  return {
    managed: `${prefix}.managed`,
    perSlot: `${prefix}.fixed-per-slot`,
    perTaskManager: `${prefix}.fixed-per-tm`,
  };
}

/** The keys that say where a backend's native memory comes from. */
export const BACKEND_MEMORY = { rocksdb: memoryKeys("rocksdb"), forst: memoryKeys("forst") };

export function backendOf(options: Options): Backend | undefined {
  const key = firstSet(options, BACKEND_KEYS);
  if (!key) return undefined;
  const name = options.get(key) ?? "";
  return { key, name, kind: kindOf(name) };
}

export function isBatch(options: Options): boolean {
  return options.get(RUNTIME_MODE)?.toLowerCase() === "batch";
}

/** The key that shows Python jobs to need managed memory, if one does. */
export function pythonKey(options: Options): string | undefined {
  for (const key of options.keys()) {
    if (key.startsWith("python.")) return isFalse(options.get("python.fn-execution.memory.managed")) ? undefined : key;
  }
  return undefined;
}

/** A consumer that the options show to be needed, with the key that shows it. */
export interface Need {
  consumer: Consumer;
  key: string;
}

export function neededConsumers(options: Options, backend = backendOf(options)): Need[] {
  const needed: Need[] = [];
  if (isBatch(options)) needed.push({ consumer: "OPERATOR", key: RUNTIME_MODE });
  else if (backend?.kind === "rocksdb" || backend?.kind === "forst") {
    const { managed, perSlot } = BACKEND_MEMORY[backend.kind];
    if (!options.has(perSlot) && !isFalse(options.get(managed)))
      needed.push({ consumer: "STATE_BACKEND", key: backend.key });
  }
  const key = pythonKey(options);
  if (key) needed.push({ consumer: "PYTHON", key });
  return needed;
}

/** The weights in effect. Undefined before Flink had them, or when the value cannot be read. */
export function weightsOf(options: Options, version: Version): Weights | undefined {
  if (!version.has.consumerWeights) return undefined;
  const text = options.get(RELATED.weights);
  if (text === undefined) return { OPERATOR: 70, STATE_BACKEND: 70, PYTHON: 30 };
  const given = new Map<string, number>();
  for (const item of text.replace(/^\{(.*)\}$/, "$1").split(",")) {
    const [name = "", digits = ""] = item.split(":").map((part) => part.trim().replace(/^(["'])(.*)\1$/, "$2"));
    const weight = parseInt32(digits);
    if (weight === undefined || weight < 0) return undefined;
    given.set(name, weight);
  }
  if (version.has.noDataproc) given.delete("DATAPROC");
  const split = (name: Consumer) =>
    (version.has.splitDataproc ? given.get(name) : undefined) ?? given.get("DATAPROC") ?? 0;
  return { OPERATOR: split("OPERATOR"), STATE_BACKEND: split("STATE_BACKEND"), PYTHON: given.get("PYTHON") ?? 0 };
}

/** A consumer's part of a slot's managed memory, in a job that has the consumers `present`. */
export function consumerBytes(
  slotBytes: number,
  consumer: Consumer,
  present: readonly Consumer[],
  weights: Weights,
): number {
  const total = present.reduce((sum, other) => sum + weights[other], 0);
  if (total === 0) return 0;
  if (total === weights[consumer]) return slotBytes;
  // Flink rounds the share down to 16 decimal places.
  return multiply(slotBytes, Number(`${(BigInt(weights[consumer]) * 10n ** 16n) / BigInt(total)}e-16`));
}

export function slotsOf(options: Options): number {
  return Math.max(1, parseInt32(options.get(RELATED.slots) ?? "") ?? 1);
}
