// Splits a shell script into commands and words. It expands nothing.
import type { Range } from "./edits.js";
import type { View } from "./view.js";

/** One argument, with its quotes removed. */
export interface Word extends Range {
  text: string;
}

export interface ShellWord extends Word {
  /** The source offset of each character of `text`, and the quote that it is in: a space for none. */
  offsets: number[];
  quotes: string;
}

export interface ShellCommand extends Range {
  words: ShellWord[];
  /** The file that its standard output goes to. */
  output?: { word: ShellWord; appends: boolean };
  /** The body of its here-document. */
  heredoc?: Range;
  pipedTo?: ShellCommand;
}

const MAX_NESTING = 50;
const CONTINUATION = /\\\r?\n/y;
/** The word that follows it is a file, and no argument. */
const REDIRECTION = /\d*[<>][<>&|]*[ \t]*/y;
const HEREDOC = /<<-?[ \t]*\\?(["']?)([A-Za-z_][\w-]*)\1/y;

class Lexer {
  readonly commands: ShellCommand[] = [];
  private at = 0;
  private heredocs: { marker: string; command: ShellCommand }[] = [];

  constructor(private readonly view: View) {}

  /** Reads commands up to `closer`, which ends a substitution. */
  script(closer: string, depth: number): void {
    const { masked } = this.view;
    let piped: ShellCommand | undefined;
    while (this.at < masked.length && masked[this.at] !== closer) {
      const command = this.command(closer, depth);
      if (command.end > command.start) {
        this.commands.push(command);
        if (piped) piped.pipedTo = command;
      }
      const separator = masked[this.at];
      if (separator === closer) return;
      piped = separator === "|" ? command : undefined;
      this.at++;
      if (separator === "\n") this.readHeredocs();
    }
  }

  private command(closer: string, depth: number): ShellCommand {
    const { masked } = this.view;
    const command: ShellCommand = { words: [], start: this.at, end: this.at };
    for (let char = masked[this.at]; char && char !== closer && !"\n;&|()".includes(char); char = masked[this.at]) {
      if (" \t\r\ufeff".includes(char)) this.at++;
      else if (char === "#") this.at = Math.max(this.at + 1, this.view.lineAround(this.at).end);
      else if (!this.take(CONTINUATION)) {
        if (command.end === command.start) command.start = this.at;
        command.end = this.part(command, closer, depth);
      }
    }
    return command;
  }

  /** Reads a word or a redirection, and returns where it ends. */
  private part(command: ShellCommand, closer: string, depth: number): number {
    const marker = this.take(HEREDOC)?.[2];
    if (marker) {
      this.heredocs.push({ marker, command });
      return this.at;
    }
    const operator = this.take(REDIRECTION)?.[0].trim();
    const word = this.word(closer, depth);
    if (!operator) command.words.push(word);
    else if (/^1?>>?$/.test(operator)) command.output = { word, appends: operator.endsWith(">>") };
    return word.end;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.view.masked);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private readHeredocs(): void {
    for (const { marker, command } of this.heredocs.splice(0)) {
      const body = { start: this.at, end: this.at };
      while (this.at < this.view.masked.length) {
        const { start, end, next } = this.view.lineAround(this.at);
        this.at = next;
        if (this.view.masked.slice(start, end).trim() === marker) break;
        body.end = next;
      }
      command.heredoc = body;
    }
  }

  /** Passes over `$(…)`, backticks or `${…}`, reading any commands within. */
  private skipSubstitution(depth: number): boolean {
    const opener = this.take(/\$\(|`/y)?.[0];
    if (!opener) return this.take(/\$\{[^}\n]*\}/y) !== null;
    if (depth < MAX_NESTING) this.script(opener === "`" ? "`" : ")", depth + 1);
    this.at = Math.min(this.at + 1, this.view.masked.length);
    return true;
  }

  private word(closer: string, depth: number): ShellWord {
    const { masked, text } = this.view;
    const start = this.at;
    const offsets: number[] = [];
    let [quote, quotes, end] = ["", "", start];
    while (this.at < masked.length) {
      const from = this.at;
      const char = masked[from] ?? "";
      if (!quote && (char === closer || " \t\r\n;&|()<>".includes(char))) break;
      if (quote !== "'" && this.take(CONTINUATION)) continue;
      if (quote ? char === quote : char === "'" || char === '"') {
        quote = quote ? "" : char;
        this.at++;
      } else if (char === "\\" && (!quote || (quote === '"' && /[$`"\\]/.test(masked[from + 1] ?? "")))) {
        offsets.push(from + 1);
        this.at += 2;
      } else {
        if (quote === "'" || !this.skipSubstitution(depth)) this.at++;
        for (let offset = from; offset < this.at; offset++) offsets.push(offset);
      }
      quotes = quotes.padEnd(offsets.length, quote || " ");
      end = this.at;
    }
    return { start, end, offsets, quotes, text: offsets.map((offset) => text[offset] ?? "").join("") };
  }
}

export function shellCommands(view: View): ShellCommand[] {
  const lexer = new Lexer(view);
  lexer.script("", 0);
  return lexer.commands.sort((a, b) => a.start - b.start);
}

/**
 * A word's text from `from` on, if that is all in one kind of quotes. With `escapes`, "\n" is a line break, as it is to
 * printf.
 */
export function contentOfWord(view: View, word: ShellWord, from = 0, escapes = false): View | undefined {
  const quote = word.quotes[from] ?? " ";
  if (quote === " " || word.quotes.slice(from).replaceAll(quote, "") !== "") return undefined;
  const offsets: number[] = [];
  let [text, masked] = ["", ""];
  for (let index = from; index < word.text.length; index++) {
    const at = word.offsets[index] ?? 0;
    const isEscaped = quote === '"' && view.text[at - 1] === "\\" && word.offsets[index - 1] !== at - 1;
    const breaks = escapes && word.text.startsWith("\\n", index);
    offsets.push(isEscaped ? at - 1 : at);
    text += breaks ? "\n" : word.text[index];
    masked += breaks ? "\n" : view.masked[at];
    if (breaks) index++;
  }
  const end = (word.offsets.at(-1) ?? 0) + 1;
  const encode = (added: string) => {
    const quoted = quote === '"' ? added.replaceAll('"', '\\"') : added.replaceAll("'", "'\\''");
    return escapes ? quoted.replace(/\r?\n/g, "\\n") : quoted;
  };
  return view.embed(text, masked, (offset) => offsets[offset] ?? end, encode);
}
