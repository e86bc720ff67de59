// What a value that Flink cannot read was meant to be, where that is plain.
import type { FlinkOption } from "../flink/catalogue.js";
import { intendedDuration } from "../flink/durations.js";
import { namedValues } from "../flink/named-values.js";
import { sizeValue } from "../flink/sizes.js";
import { isUsable, type Parser } from "../flink/values.js";
import { intendedSize, plainValue } from "./repair.js";

const letters = (name: string) => name.toLowerCase().replace(/[-_ ]/g, "");

function respelt(text: string, option: FlinkOption, { version }: Parser): string | undefined {
  const { type } = option;
  if (type === "boolean")
    return /^(?:y|yes|on)$/i.test(text) ? "true" : /^(?:n|no|off)$/i.test(text) ? "false" : undefined;
  if (type === "integer" || type === "long") return text.replace(/\.0+$/, "");
  if (type === "duration") return intendedDuration(text);
  if (type === "memorysize") {
    const bytes = intendedSize(text);
    return bytes === undefined ? undefined : sizeValue(bytes);
  }
  return (namedValues(option, version)?.names ?? option.values).find((name) => letters(name) === letters(text));
}

/** Undefined if the value has no plain meaning. */
export function intendedValue(written: string, option: FlinkOption, parser: Parser): string | undefined {
  const text = plainValue(written);
  return [text, respelt(text, option, parser)].find(
    (value) => value && !option.list && isUsable(value, option, parser),
  );
}
