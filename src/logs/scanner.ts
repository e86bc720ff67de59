// Cuts a log into the few lines that may matter, a piece at a time, and counts the others.
import { type LogFacts, noLogFacts } from "./facts.js";
import { LogReader } from "./reader.js";
import { readReply } from "./replies.js";

/** Every line that the reader has a use for has one of these, unless it is among the lines of a start-up. */
const NOTABLE =
  /Exception|Error|Loading |Version: |deprecated conf|OOMKilled|memory limit|Memory limit|to FAILED|stats: |reporter |DBStateBackend|StStateBackend|to RESTARTING|Submitting job|network buffers|Memory \(|Could not |does not /g;
const LONGEST_LINE = 256 * 1024;
const COLOUR = /\x1b\[[\d;]*m/g;

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  if (typeof value !== "object" || value === null) return [];
  // Log4j's layouts give an exception as its class and its message.
  const { name, type = name, message, ...rest } = value as Record<string, unknown>;
  const isThrown = typeof type === "string" && /(?:Exception|Error)$/.test(type);
  return [...(isThrown ? [`${type}: ${message}`] : textsIn(message)), ...Object.values(rest).flatMap(textsIn)];
}

/** A line of JSON holds lines of text. What stands before it, such as a pod's name, goes with each. */
function linesIn(written: string): string[] {
  const line = written.replace(COLOUR, "").trimEnd();
  const brace = line.endsWith("}") ? line.search(/\{ ?"/) : -1;
  try {
    return brace < 0
      ? [line]
      : textsIn(JSON.parse(line.slice(brace)))
          .flatMap((text) => text.trimEnd().replace(COLOUR, "").split(/\r?\n/))
          .map((text) => line.slice(0, brace) + text);
  } catch {
    return [line];
  }
}

export class LogScanner {
  private readonly reader: LogReader;
  private rest = "";
  /** The number of the line that the next piece starts in. */
  private line = 1;

  constructor(name: string) {
    this.reader = new LogReader(noLogFacts(name));
  }

  push(written: string): void {
    const piece = written.includes("\n") ? written : written.replace(/\r(?!$)/g, "\n");
    const first = piece.indexOf("\n") + 1;
    if (first === 0) {
      this.rest = (this.rest + piece).slice(0, LONGEST_LINE);
      return;
    }
    const last = piece.lastIndexOf("\n") + 1;
    this.scan(this.rest + piece.slice(0, first));
    this.scan(piece.slice(first, last));
    this.rest = piece.slice(last);
  }

  end(): LogFacts {
    this.scan(`${this.rest}\n`);
    return this.reader.end();
  }

  /** `text` is whole lines. */
  private scan(text: string): void {
    const { reader } = this;
    let notable = -1;
    for (let start = 0; start < text.length; this.line++) {
      const end = text.indexOf("\n", start);
      if (notable < start) {
        NOTABLE.lastIndex = start;
        notable = NOTABLE.exec(text)?.index ?? text.length;
      }
      if (notable < end || this.line <= reader.wantsUpTo) {
        // A copy, since a piece of a text holds on to all of it.
        const written = structuredClone(text.slice(start, Math.min(end, start + LONGEST_LINE)));
        for (const line of linesIn(written)) reader.read(line, this.line);
      }
      start = end + 1;
    }
  }
}

/** A whole log, or a saved reply of the REST API. */
export function readLog(text: string, name: string): LogFacts {
  const reply = readReply(text, name);
  if (reply) return reply;
  const scanner = new LogScanner(name);
  scanner.push(text);
  return scanner.end();
}
