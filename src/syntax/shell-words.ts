// Splits a shell script into commands and words. It expands nothing.

import type { Range } from "./edits.js";
import type { View } from "./view.js";

/** One argument, with its quotes removed. */
export interface Word extends Range {
  text: string;
}

export interface ShellWord extends Word {
  /** The source offset of each character of `text`. */
  offsets: number[];
}

const MAX_NESTING = 50;
const CONTINUATION = /\\\r?\n/y;
/** The word that follows it is a file, and no argument. */
const REDIRECTION = /\d*[<>][<>&|]*[ \t]*/y;
const HEREDOC = /<<-?[ \t]*\\?(["']?)([A-Za-z_][\w-]*)\1/y;

class Lexer {
  readonly commands: ShellWord[][] = [];
  private at = 0;
  private heredocs: string[] = [];

  constructor(private readonly view: View) {}

  /** Reads commands up to `closer`, which ends a substitution. */
  script(closer: string, depth: number): void {
    const { masked } = this.view;
    let words: ShellWord[] = [];
    const finish = () => {
      if (words.length > 0) this.commands.push(words);
      words = [];
    };
    while (this.at < masked.length && masked[this.at] !== closer) {
      const char = masked[this.at] ?? "";
      const heredoc = char === "<" && masked[this.at - 1] !== "<" ? this.take(HEREDOC) : null;
      if (heredoc) this.heredocs.push(heredoc[2] ?? "");
      else if (char === "#") this.at = this.view.lineAround(this.at).end;
      else if ("\n;&|()".includes(char)) {
        finish();
        this.at++;
        if (char === "\n") this.skipHeredocs();
      } else if (this.take(REDIRECTION)) this.word(closer, depth);
      else if (" \t\r\ufeff".includes(char)) this.at++;
      else if (!this.take(CONTINUATION)) words.push(this.word(closer, depth));
    }
    finish();
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.view.masked);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private skipHeredocs(): void {
    for (const marker of this.heredocs.splice(0)) {
      while (this.at < this.view.masked.length) {
        const { start, end, next } = this.view.lineAround(this.at);
        this.at = next;
        if (this.view.masked.slice(start, end).trim() === marker) break;
      }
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
    let quote = "";
    let end = start;
    while (this.at < masked.length) {
      const from = this.at;
      const char = masked[from] ?? "";
      if (!quote && (char === closer || " \t\r\n;&|()<>".includes(char))) break;
      if (quote !== "'" && this.take(CONTINUATION)) continue;
      if (quote ? char === quote : char === "'" || char === '"') {
        quote = quote ? "" : char;
        this.at++;
      } else if (quote !== "'" && char === "\\") {
        offsets.push(from + 1);
        this.at += 2;
      } else {
        if (quote === "'" || !this.skipSubstitution(depth)) this.at++;
        for (let offset = from; offset < this.at; offset++) offsets.push(offset);
      }
      end = this.at;
    }
    return { start, end, offsets, text: offsets.map((offset) => text[offset] ?? "").join("") };
  }
}

export function shellCommands(view: View): ShellWord[][] {
  const lexer = new Lexer(view);
  lexer.script("", 0);
  return lexer.commands.sort((a, b) => (a[0]?.start ?? 0) - (b[0]?.start ?? 0));
}
