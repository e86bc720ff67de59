// How Java reads and writes the values in a configuration.

/** Java trims control characters and the space, and no other white space. */
export function javaTrim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 32) start++;
  while (end > start && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(start, end);
}

export function parseInt32(text: string): number | undefined {
  if (!/^[+-]?\d+$/.test(text)) return undefined;
  const value = Number(text);
  return value >= -(2 ** 31) && value < 2 ** 31 ? value : undefined;
}

/** The decimal number that a Java float literal spells, before it is rounded to a float. */
export function parseDecimal(text: string): number | undefined {
  const digits = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)[fFdD]?$/.exec(javaTrim(text))?.[1];
  return digits === undefined ? undefined : Number(digits);
}

// Flink reads fractions as Java floats, so 0.4 is slightly more than two fifths.
export function parseFloat32(text: string): number | undefined {
  const value = parseDecimal(text);
  return value === undefined ? undefined : Math.fround(value);
}

export function isTrue(text: string | undefined): boolean {
  return text?.toLowerCase() === "true";
}

export function isFalse(text: string | undefined): boolean {
  return text?.toLowerCase() === "false";
}

/** Java's `(long) (count * fraction)`, where `fraction` is a float. */
export function timesFloat32(count: number, fraction: number): number {
  return Math.trunc(Math.fround(Math.fround(count) * fraction));
}

/** Java's spelling of a double: always with a point, and with an exponent outside 0.001 to 10^7. */
export function formatDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  const withPoint = (digits: string) => (digits.includes(".") ? digits : `${digits}.0`);
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-3 && size < 1e7)) return withPoint(String(value));
  const [digits = "", exponent] = value.toExponential().split("e");
  return `${withPoint(digits)}E${Number(exponent)}`;
}
