import { javaTrim } from "./java.js";

export const KIB = 1024;
export const MIB = 1024 * KIB;
export const GIB = 1024 * MIB;
export const TIB = 1024 * GIB;

const UNITS = new Map(
  Object.entries({
    "b bytes": 1,
    "k kb kibibytes": KIB,
    "m mb mebibytes": MIB,
    "g gb gibibytes": GIB,
    "t tb tebibytes": TIB,
  }).flatMap(([names, bytes]) => names.split(" ").map((name) => [name, bytes] as const)),
);

/** A size as Flink reads it: a whole number and a binary unit. `bareUnit` is the unit of a number without one. */
export function parseSize(text: string, bareUnit = 1): number | undefined {
  const [, digits, unit] = /^(\d+)[\0- ]*([a-z]*)$/i.exec(javaTrim(text)) ?? [];
  const unitBytes = unit ? UNITS.get(unit.toLowerCase()) : bareUnit;
  if (digits === undefined || unitBytes === undefined) return undefined;
  const bytes = Number(digits) * unitBytes;
  return bytes < 2 ** 62 || BigInt(digits) * BigInt(unitBytes) < 2n ** 63n ? bytes : undefined;
}

/** The exact size as a configuration value, in MiB where that is whole. */
export function sizeValue(bytes: number): string {
  if (bytes % MIB === 0) return `${bytes / MIB}m`;
  return bytes % KIB === 0 ? `${bytes / KIB}k` : `${bytes}b`;
}

export function toMiB(bytes: number): number {
  return Math.round(bytes / MIB);
}

export function floorToMiB(bytes: number): number {
  return Math.floor(bytes / MIB) * MIB;
}

export function ceilToMiB(bytes: number): number {
  return Math.ceil(bytes / MIB) * MIB;
}

/** A size for a sentence: rounded to MiB, unless that would hide it. */
export function showSize(bytes: number): string {
  if (bytes === Infinity) return "no limit";
  if (bytes === 0 || bytes >= MIB) return `${toMiB(bytes)} MiB`;
  return bytes % KIB === 0 ? `${bytes / KIB} KiB` : `${bytes} bytes`;
}

/** Flink multiplies by the shortest decimal form of the double, exactly, and truncates. */
export function multiply(bytes: number, fraction: number): number {
  const rough = bytes * fraction;
  const whole = Math.floor(rough);
  // Below 2^40 the double is within 2^-12 of the exact product, so only a near-whole product needs big numbers.
  if (rough < 2 ** 40 && rough - whole > 0.001 && rough - whole < 0.999) return whole;
  const [mantissa = "", exponent] = fraction.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const scale = digits.length - 1 - Number(exponent);
  const product = BigInt(bytes) * BigInt(digits);
  return Number(scale >= 0 ? product / 10n ** BigInt(scale) : product * 10n ** BigInt(-scale));
}
