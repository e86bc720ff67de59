// How Flink's client reads a command line. It uses Commons CLI, which stops at the first word that it does not know.
import launch from "./data/launch.json" with { type: "json" };
import { rowsOf, type Span, spanOf } from "./spans.js";

export interface Flag {
  short: string;
  long: string;
  /** Two is a key and a value, which may share a word as "key=value". */
  values: number;
}

/** A flag as it was given, in the words from `start` up to `end`. */
export interface Given {
  flag: Flag;
  values: string[];
  start: number;
  end: number;
}

export interface Parsed {
  given: Given[];
  /** The index of the first word that is not the client's. */
  rest: number;
  /** Set if the client refuses the word at `rest`, as ambiguous or as lacking its value. */
  refused?: string;
}

/** The flags that any release has had. After its command, a row has the short name, releases, long name and values. */
export function flagsOf(command: "run" | "yarn-session"): Span<Flag>[] {
  return rowsOf(launch.flags, command).map(([short = "", ...span]) =>
    spanOf(span, ([long = "", values]) => ({ short, long, values: values === "*" ? Infinity : Number(values) })),
  );
}

/** What a word that starts with a hyphen comes to. `open` says that more values may follow in the next words. */
type Match = { flag: Flag; values: string[]; open: boolean }[] | "ambiguous" | undefined;

function withValue(flag: Flag, values: readonly string[], text: string): string[] {
  const equals = flag.values === 2 && values.length === 0 ? text.indexOf("=") : -1;
  return equals < 0 ? [...values, text] : [text.slice(0, equals), text.slice(equals + 1)];
}

class Parser {
  constructor(private readonly flags: readonly Flag[]) {}

  private short(name: string): Flag | undefined {
    return this.flags.find((flag) => flag.short === name);
  }

  /** A long name may be cut short. */
  private longs(name: string): Flag[] {
    const exact = this.flags.filter(({ long }) => long === name && long !== "");
    return exact.length > 0 ? exact : this.flags.filter(({ long }) => long !== "" && long.startsWith(name));
  }

  /** The flag whose long name has its value attached, as in "-parallelism10". */
  private longPrefix(name: string): Flag | undefined {
    return this.flags
      .filter(({ long }) => long.length > 1 && long.length <= name.length - 2 && name.startsWith(long))
      .sort((a, b) => b.long.length - a.long.length)[0];
  }

  /** Whether a word is too much like a flag to be taken for a value. */
  looksLikeFlag(word: string): boolean {
    if (!/^-./s.test(word) || /^-(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?[fd]?$/i.test(word)) return false;
    const [name = ""] = word.slice(1).split("=");
    return (
      this.longs(name.replace(/^-/, "")).length > 0 ||
      (!word.startsWith("--") && this.longPrefix(word.slice(1)) !== undefined) ||
      (this.short(name) ?? this.short(name.charAt(0))) !== undefined
    );
  }

  private byLongName(name: string, value: string | undefined): Match {
    const [flag, rival] = this.longs(name);
    if (rival) return "ambiguous";
    if (!flag || (value !== undefined && flag.values === 0)) return undefined;
    return [{ flag, values: value === undefined ? [] : [value], open: value === undefined }];
  }

  /** Flags of one letter may share a word, and the last may have its value attached: "-dp4". */
  private joined(letters: string): Match {
    const flag = this.short(letters.charAt(0));
    if (!flag) return undefined;
    if (flag.values > 0 && letters.length > 1)
      return [{ flag, values: withValue(flag, [], letters.slice(1)), open: true }];
    const others = letters.length > 1 ? this.joined(letters.slice(1)) : [];
    return Array.isArray(others) ? [{ flag, values: [], open: true }, ...others] : others;
  }

  match(word: string): Match {
    const [, hyphens, name = "", value] = /^(--?)([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    if (hyphens === undefined || word === "-") return undefined;
    if (hyphens === "--") return this.byLongName(name, value);
    const exact = this.short(name);
    const initial = this.short(name.charAt(0));
    const attached = (flag: Flag, text: string) => [{ flag, values: withValue(flag, [], text), open: false }];
    if (value !== undefined) {
      if (name.length === 1) return exact?.values ? attached(exact, value) : undefined;
      return initial && initial.values >= 2 ? attached(initial, word.slice(2)) : this.byLongName(name, value);
    }
    if (exact || name.length === 1) return exact && [{ flag: exact, values: [], open: true }];
    if (this.longs(name).length > 0) return this.byLongName(name, undefined);
    const prefix = this.longPrefix(name);
    if (prefix?.values) return attached(prefix, name.slice(prefix.long.length));
    return initial && initial.values >= 2 ? attached(initial, name.slice(1)) : this.joined(name);
  }
}

/** `isComplete` says that a word stands for all of its flag's values, as a variable may. */
export function parseArguments(
  words: readonly string[],
  from: number,
  flags: readonly Flag[],
  isComplete: (word: string) => boolean = () => false,
): Parsed {
  const parser = new Parser(flags);
  const given: Given[] = [];
  let start = from;
  while (start < words.length && words[start] !== "--") {
    const match = parser.match(words[start] ?? "");
    if (match === "ambiguous") return { given, rest: start, refused: "it is short for more than one flag" };
    const last = match?.at(-1);
    if (!match || !last) break;
    let end = start + 1;
    while (last.open && last.values.length < last.flag.values) {
      const word = words[end];
      if (word === undefined || word === "--" || parser.looksLikeFlag(word)) {
        if (last.flag.values === Infinity && last.values.length > 0) break;
        return { given, rest: start, refused: "it lacks its value" };
      }
      last.values = withValue(last.flag, last.values, word.replace(/^"([^"]*)"$/, "$1"));
      last.open = !isComplete(word);
      end++;
    }
    for (const { flag, values } of match) given.push({ flag, values, start, end });
    start = end;
  }
  return { given, rest: start };
}
