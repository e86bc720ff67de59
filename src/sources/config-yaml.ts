// config.yaml: YAML 1.2, nested or flat, with no duplicate keys and no empty values.
import { finding } from "../findings.js";
import type { View } from "../syntax/view.js";
import type { MemberEntry } from "../syntax/yaml/edit-mapping.js";
import type { YamlFile } from "../syntax/yaml/tree.js";
import { linesSource, splitLines } from "./flink-conf.js";
import type { Source } from "./source.js";
import { mappingSource } from "./yaml/mapping.js";

const KIND = "config.yaml";

/** `file` must have been parsed with unique keys. */
export function configYamlSource(view: View, file: YamlFile, scope: Source["scope"]): Source {
  const [root, second] = file.documents.filter((node) => node.kind !== "scalar" || node.value !== null);
  // A file of comments alone takes new lines as the other syntax does.
  const source =
    root?.kind === "map"
      ? mappingSource(view, root, KIND, scope, {})
      : linesSource(view, { ...splitLines(view), entries: [] }, KIND, scope);
  source.syntax = KIND;
  const refuse = (line: number, why: string) =>
    source.findings.push(finding("unreadable", line, `Flink refuses this config.yaml: ${why}`));

  if (file.overLimit) {
    source.findings.push(
      finding("unreadable", file.overLimit.line, `The YAML is past a limit: ${file.overLimit.message}. Simplify it.`),
    );
  } else if (view.isTemplate) return source;
  else if (file.error?.message.includes("unique")) refuse(file.error.line, "this key is set twice. Remove one.");
  else if (file.error)
    refuse(file.error.line, `${file.error.message}. Correct the YAML; a value with special characters needs quotes.`);
  else if (second) refuse(view.lineAt(second.start), "it holds more than one document. Merge them.");
  else if (root && root.kind !== "map")
    refuse(view.lineAt(root.start), 'it is not a mapping. Write "key: value" lines.');
  else {
    for (const { key, line, path } of source.entries as MemberEntry[]) {
      const node = path.at(-1)?.member.value.node;
      if (node?.kind === "scalar" && node.value === null)
        refuse(line, `${key} has no value. Give it one, or remove the line.`);
    }
  }
  return source;
}
