import { memoised } from "../memoised.js";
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
  const trimmed = javaTrim(text);
  let end = 0;
  let count = 0;
  for (; end < trimmed.length; end++) {
    const digit = trimmed.charCodeAt(end) - 48;
    if (digit < 0 || digit > 9) break;
    count = count * 10 + digit;
  }
  const unit = trimmed.slice(end);
  const unitBytes = unit ? (UNITS.get(unit) ?? UNITS.get(javaTrim(unit).toLowerCase())) : bareUnit;
  if (end === 0 || unitBytes === undefined) return undefined;
  if (count * unitBytes < 2 ** 53) return count * unitBytes;
  const bytes = BigInt(trimmed.slice(0, end)) * BigInt(unitBytes);
  return bytes < 2n ** 63n ? Number(bytes) : undefined;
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

/** Two different sizes for one sentence: exact, where rounding would make them look the same. */
export function showApart(a: number, b: number): [string, string] {
  const show = showSize(a) === showSize(b) ? sizeValue : showSize;
  return [show(a), show(b)];
}

/** The shortest decimal form of a double, as an exact ratio. */
const ratioOf = memoised((fraction: number) => {
  const [mantissa = "", exponent] = fraction.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const scale = digits.length - 1 - Number(exponent);
  return { above: BigInt(digits) * 10n ** BigInt(Math.max(0, -scale)), below: 10n ** BigInt(Math.max(0, scale)) };
});

/** Flink multiplies by the shortest decimal form of the double, exactly, and truncates. */
export function multiply(bytes: number, fraction: number): number {
  const rough = bytes * fraction;
  const whole = Math.floor(rough);
  // The double is within two roundings of the exact product, so only a near-whole product needs big numbers.
  const doubt = rough * 2 ** -50;
  if (rough - whole > doubt && rough - whole < 1 - doubt) return whole;
  const { above, below } = ratioOf(fraction);
  return Number((BigInt(bytes) * above) / below);
}
