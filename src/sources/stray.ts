// The safety net: legacy settings in text that no reader can rewrite.
import { type Finding, finding } from "../findings.js";
import { usesCurrentModel } from "../flink/deployments.js";
import { LEGACY_KEYS, processOf } from "../flink/keys.js";
import type { Version } from "../flink/versions.js";
import type { View } from "../syntax/view.js";
import type { Source } from "./source.js";

const VARIABLES = "FLINK_[TJ]M_HEAP(?:_MB)?";
// A dot may be escaped, as in a pattern for sed. A key after a dot is a path to something else: .Values.taskmanager.heap.size.
const KEYS = [...LEGACY_KEYS].map((key) => key.replaceAll(".", String.raw`\\{0,2}\.`)).join("|");
const LEGACY = new RegExp(String.raw`(?<=^|[^\w.]|-y?D|\\[nt])(?:${KEYS})(?![\w-]|\.[a-z])|\b${VARIABLES}\b`, "g");
const BLOCK_COMMENTS: [RegExp, RegExp][] = [
  [/\.(?:xml|pom)(?:\.\w+)?$/i, /<!--[\s\S]*?(?:-->|$)|<(description|display-name)>[\s\S]*?(?:<\/\1>|$)/g],
  [
    /\.(?:java|scala|kts?|groovy|gradle|[jt]sx?|go|tf|hcl|sql|jsonnet|libsonnet|rs|cs|pp)$/i,
    /(?<=^|\s)\/\*[\s\S]*?(?:\*\/|$)/g,
  ],
  [/\.py$/i, /(?<=(?:^|:[ \t]*\n)\s*)"""[\s\S]*?(?:"""|$)/g],
];

export function mentionsLegacy(text: string): boolean {
  return /manager\\*\.(?:heap|memory|network)|heap-cutoff|tasks\\*\.mem|FLINK_[TJ]M_HEAP/.test(text);
}

/** Whether a comment or a description has begun in the text before a match. */
function isProse(before: string): boolean {
  if (/^\s*(?:#|\/\/|;|--\s|rem\s|::|\*\s)|^\s*-?\s*"?(?:description|help|doc|comment)"?\s*[:=]/i.test(before))
    return true;
  const unquoted = before.replace(/"(?:\\.|[^"\\])*(?:"|$)|'[^']*(?:'|$)/g, "_");
  return /\s(?:#|\/\/)/.test(unquoted);
}

function advice(name: string): string {
  if (name.startsWith("FLINK_")) {
    return `${name} overrides the legacy heap keys, conflicts with the current ones, and is ignored by Flink 2. Remove it, and set a total in the configuration.`;
  }
  return `${name} is a legacy memory key, in text that cannot be rewritten safely. Replace it by hand: "flink-migrate rules ${name}" says how.`;
}

/** Legacy keys and variables that are active in the file, and that none of its `sources` accounts for. */
export function strayFindings(view: View, path: string, sources: readonly Source[], target: Version): Finding[] {
  if (!mentionsLegacy(view.text)) return [];
  const known = new Set(
    sources.flatMap(({ entries, skipped = [], inert = [] }) =>
      [...entries, ...skipped, ...inert].map(({ key, line }) => `${line} ${key}`),
    ),
  );
  const blank = (comment: string) => comment.replace(/[^\r\n]/g, " ");
  const comments = BLOCK_COMMENTS.find(([name]) => name.test(path))?.[1];
  const tagless = view.isTemplate
    ? view.text.replace(/\{#[\s\S]{0,2000}?#\}|\{\{-? ?\/\*[\s\S]{0,2000}?\}\}|<%#[\s\S]{0,2000}?%>/g, blank)
    : view.text;
  const text = comments ? tagless.replace(comments, blank) : tagless;
  const findings: Finding[] = [];
  for (const match of text.matchAll(LEGACY)) {
    const name = match[0].replaceAll("\\", "");
    const line = view.lineAt(match.index);
    const process = name.startsWith("FLINK_JM") ? "jobManager" : processOf(name);
    if (known.has(`${line} ${name}`) || !usesCurrentModel(process, target)) continue;
    const before = text.slice(Math.max(0, match.index - 2000), match.index);
    if (isProse(before.slice(Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1))) continue;
    known.add(`${line} ${name}`);
    findings.push(finding("legacy-setting", line, advice(name)));
  }
  return findings;
}
