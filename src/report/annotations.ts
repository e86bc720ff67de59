import type { Severity } from "../findings.js";
import { type FileReport, findingsOf } from "./file-report.js";

export interface Annotation {
  /** A finding's id, or a rule's. */
  id: string;
  severity: Severity;
  line: number;
  message: string;
}

/** What to pin to lines in a review: the findings, and each edit that has yet to be made. */
export function annotationsOf(file: FileReport, check: boolean): Annotation[] {
  const pending = file.edited && file.writtenTo === undefined ? file.configs.flatMap((config) => config.changes) : [];
  const edits = pending.map(({ rule, key, line, newKeys }): Annotation => {
    const others = newKeys.filter((newKey) => newKey !== key).join(" and ");
    const edit =
      rule === "config-yaml"
        ? `Convert ${key} to config.yaml`
        : others
          ? `Replace ${key} with ${others}`
          : newKeys.length > 0
            ? `Set ${key}`
            : `Remove ${key}`;
    return {
      id: rule,
      severity: check ? "error" : "warning",
      line,
      message: `${edit}. "flink-migrate --write" makes this edit.`,
    };
  });
  return [...findingsOf(file), ...edits];
}
