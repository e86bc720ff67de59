const MILLISECONDS = new Map(
  Object.entries({ ms: 1, s: 1e3, sec: 1e3, second: 1e3, min: 6e4, minute: 6e4, h: 36e5, hour: 36e5 }),
);
const DURATION =
  /^\d+\s*(?:|d|h|m|s|[m\u00b5n]s|(?:day|hour|min|minute|sec|second|(?:milli|micro|nano)(?:second)?)s?)$|^p/;

/** Whether Flink reads the text as a time: a whole number with a unit, or ISO 8601. */
export function isDuration(text: string): boolean {
  return DURATION.test(text.toLowerCase());
}

/** A time with a decimal point, which Akka allowed and Flink does not, as Flink can read it. */
export function wholeMilliseconds(text: string): string | undefined {
  const [, digits, unit = ""] = /^(\d+\.\d+)\s*(ms|[a-z]+?)s?$/.exec(text) ?? [];
  const scale = MILLISECONDS.get(unit);
  return scale === undefined ? undefined : `${Math.round(Number(digits) * scale)} ms`;
}
