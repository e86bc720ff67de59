import { javaTrim } from "./java.js";
import type { Version } from "./versions.js";

const NANOSECONDS = new Map(
  Object.entries({
    "d day days": 864e11,
    "h hour hours": 36e11,
    "m min minute minutes": 6e10,
    "s sec secs second seconds": 1e9,
    "ms milli millis millisecond milliseconds": 1e6,
    "\u00b5s micro micros microsecond microseconds": 1e3,
    "ns nano nanos nanosecond nanoseconds": 1,
  }).flatMap(([names, nanoseconds]) => names.split(" ").map((name) => [name, nanoseconds] as const)),
);
const ISO_8601 = /^\+?P(?=.)(?:\+?\d+D)?(?:T(?=.)(?:\+?\d+H)?(?:\+?\d+M)?(?:\+?\d+(?:[.,]\d{0,9})?S)?)?$/i;
const LONG = 2n ** 63n;

/** Whether Flink reads the text as a time: a whole number with a unit, or later on ISO 8601. */
export function isDuration(written: string, { has }: Version): boolean {
  const text = javaTrim(written);
  const [, digits, unit = ""] = /^(\d+)(.*)$/s.exec(text) ?? [];
  if (digits === undefined) return has.isoDurations && ISO_8601.test(text);
  const label = javaTrim(unit).toLowerCase() || "ms";
  const scale = label === "m" && !has.shortMinutes ? undefined : NANOSECONDS.get(label);
  if (scale === undefined || (!has.unboundedDurations && BigInt(digits) >= LONG)) return false;
  return (BigInt(digits) * BigInt(scale)) / 10n ** 9n < LONG;
}

/** A time that Akka allowed and Flink does not, such as "1.5 s" or "2 mins", as Flink can read it. */
export function intendedDuration(text: string): string | undefined {
  const [, digits = "", written = ""] = /^(\d+(?:\.\d+)?)\s*([a-z]+)$/i.exec(text) ?? [];
  const unit = written
    .toLowerCase()
    .replace(/^m(?:ins)?$/, "min")
    .replace(/^hrs?$/, "h");
  const scale = NANOSECONDS.get(unit);
  if (scale === undefined) return undefined;
  return digits.includes(".") ? `${Math.round((Number(digits) * scale) / 1e6)} ms` : `${digits} ${unit}`;
}
