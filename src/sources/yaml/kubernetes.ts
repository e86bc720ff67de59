// Kubernetes manifests: ConfigMaps, and the containers that may mount them.
import { finding } from "../../findings.js";
import type { TextEdit } from "../../syntax/edits.js";
import { contentOf } from "../../syntax/yaml/scalar.js";
import {
  itemsOf,
  type Mapping,
  type Member,
  memberOf,
  type Node,
  nodeAt,
  parseYaml,
  type Scalar,
  scalarAt,
  visitMembers,
} from "../../syntax/yaml/tree.js";
import { configYamlSource } from "../config-yaml.js";
import { convertLines } from "../convert.js";
import { linesSource, splitLines } from "../flink-conf.js";
import { PROPERTIES } from "../flink-properties.js";
import { isFlinkOnlyKey } from "../recognise.js";
import type { Source } from "../source.js";
import { readContainer } from "./container.js";
import type { Manifest } from "./manifest.js";

const OLD_NAME = "flink-conf.yaml";
const NEW_NAME = "config.yaml";

/** A Kubernetes quantity in bytes: "Gi" is binary, "G" decimal, and "m" a thousandth. */
export function parseQuantity(text: string): number | undefined {
  const [, digits, prefix = "", binary] = /^(\d+\.?\d*(?:e\+?\d+)?)(?:([mkKMGTP])(i)?)?$/.exec(text.trim()) ?? [];
  if (digits === undefined) return undefined;
  const power = prefix === "m" ? -1 : prefix ? "KMGTP".indexOf(prefix.toUpperCase()) + 1 : 0;
  return Math.ceil(Number(digits) * (binary ? 1024 : 1000) ** power);
}

/** Renames the ConfigMap's key, and with it every `key`, `path`, `subPath` and `mountPath` in the file that names it. */
function renameReferences(manifest: Manifest, key: Scalar): TextEdit[] {
  const names = [key];
  for (const document of manifest.documents) {
    visitMembers(document, ({ key: name, value: { node } }) => {
      const refers = /^(?:key|path|subPath|mountPath)$/.test(name.text) && node.kind === "scalar";
      if (refers && (node.text === OLD_NAME || node.text.endsWith(`/${OLD_NAME}`))) names.push(node);
      return true;
    });
  }
  return names.map(({ end }) => {
    const start = manifest.view.text.lastIndexOf(OLD_NAME, end - OLD_NAME.length);
    return { start, end: start + OLD_NAME.length, text: NEW_NAME };
  });
}

function flinkConfEntry(manifest: Manifest, data: Mapping, { key }: Member, scalar: Scalar, kind: string): Source {
  const view = contentOf(manifest.view, scalar);
  const lines = splitLines(view);
  const line = manifest.view.lineAt(key.start);
  const refuse = (...args: Parameters<typeof finding>) => ({ edits: [], findings: [finding(...args)] });
  const convert = () => {
    if (memberOf(data, NEW_NAME))
      return refuse(
        "config-yaml-exists",
        line,
        `This ConfigMap already has a ${NEW_NAME}. Merge ${OLD_NAME} into it, or remove one.`,
      );
    if (scalar.style !== "literal")
      return refuse(
        "cannot-rewrite",
        line,
        `Only a "|" block can be converted to ${NEW_NAME}. Write this entry as one.`,
      );
    const { edits, findings } = convertLines(view, lines, manifest.target, view.indentAt(view.masked.search(/\S/)));
    const others = `Any other manifest that mounts the key ${OLD_NAME} by name must now name ${NEW_NAME}.`;
    return {
      edits: [...edits, ...renameReferences(manifest, key)],
      findings: [...findings, finding("file-not-read", line, others)],
    };
  };
  return {
    ...linesSource(view, lines, kind, "template"),
    line,
    syntax: OLD_NAME,
    ...(key.text === OLD_NAME && { convert }),
  };
}

function configMapEntry(manifest: Manifest, data: Mapping, member: Member, name: string): Source[] {
  const {
    key,
    value: { node },
  } = member;
  if (node.kind !== "scalar") return [];
  const kind = `${key.text} of ConfigMap ${name}`;
  if (/^flink-conf.*\.ya?ml$/.test(key.text)) return [flinkConfEntry(manifest, data, member, node, kind)];
  if (key.text !== NEW_NAME || !/manager/.test(node.text)) return [];
  const view = contentOf(manifest.view, node);
  const source = configYamlSource(view, parseYaml(view, true), "template");
  return source.entries.some((entry) => isFlinkOnlyKey(entry.key))
    ? [{ ...source, kind, line: manifest.view.lineAt(key.start) }]
    : [];
}

function readConfigMaps(manifest: Manifest, resources: readonly Node[]): Map<string, Source> {
  const byName = new Map<string, Source>();
  for (const resource of resources) {
    const data = nodeAt(resource, "data");
    if (scalarAt(resource, "kind")?.text !== "ConfigMap" || data?.kind !== "map") continue;
    const name = nameOf(manifest, nodeAt(resource, "metadata"));
    for (const member of data.members) {
      const sources = configMapEntry(manifest, data, member, name);
      for (const source of sources.length > 0 ? manifest.read(member.value.node, () => sources) : []) {
        source.launch.deployment = { value: "docker", evidence: "a ConfigMap for the Docker image" };
        byName.set(name, source);
      }
    }
  }
  return byName;
}

export function nameOf({ view }: Manifest, node: Node | undefined): string {
  const name = scalarAt(node, "name");
  return name ? contentOf(view, name).text : "";
}

function readPod(manifest: Manifest, pod: Node, configMaps: ReadonlyMap<string, Source>): void {
  const volumes = new Map(itemsOf(nodeAt(pod, "volumes")).map((volume) => [nameOf(manifest, volume), volume]));
  const mountOf = (mount: Node) => {
    const volume = volumes.get(nameOf(manifest, mount));
    return {
      path: scalarAt(mount, "mountPath")?.text ?? "",
      readOnly:
        ["configMap", "secret", "projected"].some((kind) => nodeAt(volume, kind)) ||
        scalarAt(mount, "readOnly")?.value === true,
      source: configMaps.get(nameOf(manifest, nodeAt(volume, "configMap"))),
    };
  };
  for (const container of itemsOf(nodeAt(pod, "containers"))) {
    const variables = itemsOf(nodeAt(container, "env"));
    const limit = scalarAt(container, "resources", "limits", "memory");
    const bytes = limit && parseQuantity(limit.text);
    readContainer(manifest, {
      name: nameOf(manifest, container),
      image: scalarAt(container, "image"),
      entryPoint: nodeAt(container, "command"),
      args: nodeAt(container, "args"),
      variables: variables.map((item) => nameOf(manifest, item)),
      properties: scalarAt(
        variables.findLast((item) => nameOf(manifest, item) === PROPERTIES),
        "value",
      ),
      mounts: itemsOf(nodeAt(container, "volumeMounts")).map(mountOf),
      limit: limit && bytes ? { bytes, line: manifest.view.lineAt(limit.start) } : undefined,
    });
  }
}

/** The documents, and the items of any that is a List. */
export function resourcesOf({ documents }: Manifest): Node[] {
  return documents.flatMap((document) => [
    document,
    ...itemsOf(nodeAt(document, "items")),
    ...itemsOf(nodeAt(document, "objects")),
  ]);
}

export function readKubernetes(manifest: Manifest): void {
  const configMaps = readConfigMaps(manifest, resourcesOf(manifest));
  for (const document of manifest.documents) {
    visitMembers(document, ({ key }, parent) => {
      if (key.text === "containers") readPod(manifest, parent, configMaps);
      return true;
    });
  }
}
