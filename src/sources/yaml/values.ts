// Flink's settings wherever else a YAML or JSON file holds them: Helm values, EMR classifications and the like.
import type { Deployment } from "../../flink/deployments.js";
import type { MemberEntry } from "../../syntax/yaml/edit-mapping.js";
import { contentOf } from "../../syntax/yaml/scalar.js";
import { type Mapping, type Member, type Node, type Scalar, scalarAt, visitMembers } from "../../syntax/yaml/tree.js";
import { linesSource, splitLines } from "../flink-conf.js";
import { PROPERTIES } from "../flink-properties.js";
import { isFlinkOnlyKey } from "../recognise.js";
import type { Evidence, Source } from "../source.js";
import type { Manifest } from "./manifest.js";
import { mappingSource } from "./mapping.js";

const SETTINGS_FIELD = /^flink[-_]?(?:conf|config|configuration|properties)$/i;
const PROSE_FIELD = /^(?:description|annotations|labels|notes?|help|comment|example|readme)|\.md$/i;

function isEmr(member: Member, parent: Mapping): boolean {
  const classification = scalarAt(parent, "Classification") ?? scalarAt(parent, "classification");
  return classification?.text === "flink-conf" && /^(?:Configuration)?Properties$/i.test(member.key.text);
}

function blockSource({ view }: Manifest, name: string, scalar: Scalar): Source[] {
  if (!/^\s*[a-z][\w-]*\.[\w.-]+: /m.test(scalar.text)) return [];
  const content = contentOf(view, scalar);
  const lines = splitLines(content);
  // Any other line makes it a script or prose, where a line that looks like a setting may not be one.
  const settings = lines.others.length === 0 && lines.entries.every(({ key }) => !/\s/.test(key));
  return settings && lines.entries.some(({ key }) => isFlinkOnlyKey(key))
    ? [linesSource(content, lines, name, "overlay")]
    : [];
}

/**
 * Nested keys count only in a field that is named for Flink's settings. Elsewhere `taskmanager: { heap: { size } }`
 * is a chart's own variable, which a template refers to by that name.
 */
function mapSource({ view }: Manifest, map: Mapping, owner: Member | undefined): Source[] {
  const name = owner?.key.text ?? "values";
  const named = SETTINGS_FIELD.test(name);
  if (!named && !map.members.some(({ key, value }) => value.node.kind === "scalar" && isFlinkOnlyKey(key.text)))
    return [];
  const source = mappingSource(view, map, name, "overlay", { owner, stringsOnly: true });
  const dotted = map.members.some(({ key }) => key.text.includes("."));
  const entries = (source.entries as MemberEntry[]).filter(
    ({ path }) => path.length === 1 || (named && (dotted || name === "flinkConfiguration")),
  );
  return entries.some(({ key }) => isFlinkOnlyKey(key)) ? [{ ...source, entries }] : [];
}

export function readValues(manifest: Manifest, deployment: Evidence<Deployment> | undefined): void {
  const take = (node: Node, sources: Source[]): boolean => {
    if (sources.length > 0)
      manifest.read(node, () => sources.map((source) => ({ ...source, launch: { deployment, ...source.launch } })));
    return sources.length > 0;
  };
  for (const document of manifest.documents) {
    if (document.kind === "map") take(document, mapSource(manifest, document, undefined));
    visitMembers(document, (member, parent) => {
      const {
        key,
        value: { node },
      } = member;
      if (manifest.isRead(node) || PROSE_FIELD.test(key.text)) return false;
      if (node.kind === "scalar") {
        const variable = key.text === "value" ? scalarAt(parent, "name")?.text : key.text;
        if (variable === PROPERTIES) manifest.readProperties(node);
        else take(node, blockSource(manifest, key.text, node));
      } else if (node.kind === "map" && isEmr(member, parent)) {
        const source = mappingSource(manifest.view, node, "EMR classification flink-conf", "overlay", {
          owner: member,
          stringsOnly: true,
        });
        return !take(node, [
          { ...source, launch: { deployment: { value: "yarn", evidence: "an EMR classification" } } },
        ]);
      } else if (node.kind === "map")
        return !(take(node, mapSource(manifest, node, member)) && SETTINGS_FIELD.test(key.text));
      return true;
    });
  }
}
