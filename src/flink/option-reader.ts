import { parseFloat32, parseInt32 } from "./java.js";
import { DEPRECATED_SPELLING, type Options, RELATED } from "./keys.js";
import type { Refusal } from "./memory.js";
import { KIB, parseSize } from "./sizes.js";

/** The spelling under which a current key is set, or the key itself. */
export function spellingOf(options: Options, key: string): string {
  const deprecated = DEPRECATED_SPELLING.get(key);
  return deprecated && !options.has(key) && options.has(deprecated) ? deprecated : key;
}

/** Reads typed values and remembers the first that Flink would refuse, so that callers check once. */
export class OptionReader {
  refusal: Refusal | undefined;

  constructor(readonly options: Options) {}

  refuse(key: string, error: string, imbalance?: Refusal["imbalance"]): void {
    this.refusal ??= { error, key: spellingOf(this.options, key), ...(imbalance && { imbalance }) };
  }

  size(key: string, bareUnit = 1): number | undefined {
    const parse = bareUnit === 1 ? parseSize : (text: string) => parseSize(text, bareUnit);
    return this.read(key, parse, "a size: a whole number and a unit, such as 1536m");
  }

  integer(key: string): number | undefined {
    return this.read(key, parseInt32, "a whole number");
  }

  /** The legacy model refuses a fraction of zero. */
  fraction(key: string, fallback: number, zero: "allowed" | "refused" = "allowed"): number {
    const value = this.read(key, parseFloat32, "a number") ?? Math.fround(fallback);
    if (value < 0 || value >= 1 || (value === 0 && zero === "refused")) {
      const least = zero === "allowed" ? "at least 0" : "above 0";
      this.refuse(key, `${spellingOf(this.options, key)} must be ${least} and below 1`);
    }
    return value;
  }

  segmentSize(): number {
    const bytes = this.size(RELATED.segmentSize) ?? 32 * KIB;
    if (bytes < 4 * KIB || bytes >= 2 ** 31 || (bytes & (bytes - 1)) !== 0) {
      this.refuse(RELATED.segmentSize, `${RELATED.segmentSize} must be a power of two, 4kb or more`);
    }
    return bytes;
  }

  private read(key: string, parse: (text: string) => number | undefined, expected: string): number | undefined {
    const spelling = spellingOf(this.options, key);
    const text = this.options.get(spelling);
    if (text === undefined) return undefined;
    const value = parse(text);
    if (value === undefined) this.refuse(key, `${spelling} is ${JSON.stringify(text)}, which is not ${expected}`);
    return value;
  }
}
