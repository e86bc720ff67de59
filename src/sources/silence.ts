import type { Finding } from "../findings.js";
import type { View } from "./view.js";

const DIRECTIVE = /flink-migrate:\s*silence\s+([a-z-]+(?:\s*,\s*[a-z-]+)*)/;

/** Few files have any, and the rest are spared the search for each finding's line. */
export function mayHaveDirectives({ text }: View): boolean {
  // A short text that starts with a rare character is found several times faster than the whole name.
  return text.includes("-migra");
}

/** Whether a comment on the finding's line, or alone on the line above, silences it. */
export function silencedByComment(view: View, { id, line }: Finding): boolean {
  const names = (text: string) =>
    DIRECTIVE.exec(text)?.[1]
      ?.split(/\s*,\s*/)
      .includes(id) ?? false;
  const above = view.lineText(line - 1);
  return names(view.lineText(line)) || (/^\W*flink-migrate:/.test(above) && names(above));
}
