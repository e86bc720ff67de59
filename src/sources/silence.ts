import type { Finding } from "../findings.js";
import type { View } from "./view.js";

const DIRECTIVE = /flink-migrate:\s*silence\s+([a-z-]+(?:\s*,\s*[a-z-]+)*)/;

/** Whether a comment on the finding's line, or alone on the line above, silences it. */
export function silencedByComment(view: View, { id, line }: Finding): boolean {
  const lineText = (number: number) => {
    const start = view.lineStarts[number - 1];
    return start === undefined ? "" : view.text.slice(start, view.lineAround(start).end);
  };
  const names = (text: string) =>
    DIRECTIVE.exec(text)?.[1]
      ?.split(/\s*,\s*/)
      .includes(id) ?? false;
  const above = lineText(line - 1);
  return names(lineText(line)) || (/^\W*flink-migrate:/.test(above) && names(above));
}
