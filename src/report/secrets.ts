// Hides the values of secret keys in text that a report quotes.
import { HIDDEN, isSecretKey } from "../flink/secrets.js";

const QUOTED = String.raw`\\?"(?:\\.|[^"\\])*"?|'[^']*'?`;
/** Part of a key may be a placeholder, as an account's name often is. */
const KEY = String.raw`(?:[\w.-]|\{\{[^{}]*\}\}|<%=[^%]*%>|\$\{\w+\}|\$(?=\w)){1,500}`;
/** A key that starts its line owns the rest of it. */
const LEADING = new RegExp(String.raw`^([\s#]*(?:- +)?(?:export +)?["']?(?!-)(${KEY})["']?\s*[:=\uff1a]\s*)(.*)$`, "s");
const INLINE = new RegExp(String.raw`(?<![\w.-])(${KEY})(\\?["']?\s*[:=]\s*| +)(?=(${QUOTED}|\S+))`, "g");
/** An environment variable as a one-line mapping. */
const NAME_AND_VALUE = new RegExp(String.raw`(name"?:([^,{}]*),\s*"?value"?:\s*)(?:${QUOTED}|[^,}]*)`, "g");
const URL_PASSWORD = /(:\/\/[^\s:/@]*:)[^\s@/]+(?=@)/g;

function hideInline(line: string): string {
  let result = "";
  let done = 0;
  for (const { 0: match, 1: key = "", 2: separator = "", 3: word = "", index } of line.matchAll(INLINE)) {
    // Only a flag, as in "--password x", takes its value after a bare space.
    if (index < done || !isSecretKey(key) || (!separator.trim() && !key.startsWith("-"))) continue;
    const start = index + match.length;
    const opener = /["']/.exec(line.slice(Math.max(0, index - 1), index))?.[0];
    const rest = line.slice(start);
    const quoted = /^\\?["']/.test(word);
    const end = quoted
      ? word.length
      : separator.includes(":")
        ? rest.search(/\\n|$/)
        : opener
          ? rest.search(new RegExp(`(?<!\\\\)${opener}|$`))
          : word.length;
    result += line.slice(done, start) + HIDDEN;
    done = start + end;
  }
  return (result + line.slice(done))
    .replace(NAME_AND_VALUE, (pair, head: string, name: string) => (isSecretKey(name) ? head + HIDDEN : pair))
    .replace(URL_PASSWORD, `$1${HIDDEN}`);
}

/** Gives a line as it may be shown. Lines must be asked for in order. */
export function secretHider(lines: readonly string[]): (index: number) => string {
  const indentOf = (line: string) => line.search(/[^\s-]|$/);
  const namesSecret = (line = "") => isSecretKey(/^[\s-]*"?name"?:(.*)/.exec(line)?.[1] ?? "");
  /** Lines indented more than this continue a secret value. */
  let within = Infinity;
  const hide = (index: number) => {
    const line = lines[index] ?? "";
    if (!line.trim()) return line;
    if (line.search(/\S/) > within) return line.replace(/\S.*/s, HIDDEN);
    within = Infinity;
    if (!isSecretKey(line) && !line.includes("@") && !line.includes("value")) return line;
    const [, head = "", key = "", value = ""] = LEADING.exec(line) ?? [];
    const variable = key === "value" && (namesSecret(lines[index - 1]) || namesSecret(lines[index + 1]));
    if (!variable && !isSecretKey(key)) return isSecretKey(line) || line.includes("@") ? hideInline(line) : line;
    if (!head.includes("#")) within = indentOf(line);
    return value ? head + HIDDEN : line;
  };
  let next = 0;
  return (index) => {
    // A line that is not indented continues no value, so what comes before it need not be looked at.
    let from = index;
    while (from > next && !/^\S/.test(lines[from] ?? "")) from--;
    while (from < index) hide(from++);
    next = index + 1;
    return hide(index);
  };
}
