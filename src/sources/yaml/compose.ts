// Compose files.

import { itemsOf, type Node, nodeAt, type Scalar, scalarAt } from "../../syntax/yaml/tree.js";
import { PROPERTIES } from "../flink-properties.js";
import { type Mount, readContainer } from "./container.js";
import type { Manifest } from "./manifest.js";

/** Docker's units are binary, however they are spelt. */
function parseLimit(text: string): number | undefined {
  const [, digits, prefix = ""] = /^(\d+\.?\d*) ?([kmgt]?)i?b?$/i.exec(text) ?? [];
  return digits === undefined
    ? undefined
    : Math.floor(Number(digits) * 1024 ** (prefix ? "kmgt".indexOf(prefix.toLowerCase()) + 1 : 0));
}

/** The variable in an `environment`, which is a mapping or a list of "NAME=value". */
function propertiesIn(environment: Node | undefined): Scalar | undefined {
  const isAssignment = (item: Node): item is Scalar =>
    item.kind === "scalar" && item.text.trimStart().startsWith(`${PROPERTIES}=`);
  return scalarAt(environment, PROPERTIES) ?? itemsOf(environment).findLast(isAssignment);
}

function variablesIn(environment: Node | undefined): string[] {
  if (environment?.kind === "map") return environment.members.map(({ key }) => key.text);
  return itemsOf(environment).map((item) => (item.kind === "scalar" ? item.text.trimStart().replace(/=.*/s, "") : ""));
}

/** A volume is "source:target:mode", or a mapping. */
function mountOf(volume: Node): Mount {
  if (volume.kind !== "scalar")
    return { path: scalarAt(volume, "target")?.text ?? "", readOnly: scalarAt(volume, "read_only")?.value === true };
  const [, path = "", mode = ""] = /:(\/[^:]*)(?::([\w,]+))?$/.exec(volume.text) ?? [];
  return { path, readOnly: mode.split(",").includes("ro") };
}

function configOf(config: Node): Mount {
  return { path: scalarAt(config, "target")?.text ?? "", readOnly: true };
}

export function readCompose(manifest: Manifest): void {
  for (const document of manifest.documents) {
    // The first version of the format had its services at the top.
    const services = nodeAt(document, "services") ?? document;
    if (services.kind !== "map") continue;
    for (const {
      key,
      value: { node: service },
    } of services.members) {
      if (services === document && !scalarAt(service, "image")) continue;
      const limit = scalarAt(service, "deploy", "resources", "limits", "memory") ?? scalarAt(service, "mem_limit");
      const bytes = limit && parseLimit(limit.text);
      const environment = nodeAt(service, "environment");
      readContainer(manifest, {
        name: key.text,
        image: scalarAt(service, "image"),
        entryPoint: nodeAt(service, "entrypoint"),
        args: nodeAt(service, "command"),
        variables: variablesIn(environment),
        properties: propertiesIn(environment),
        mounts: [
          ...itemsOf(nodeAt(service, "volumes")).map(mountOf),
          ...itemsOf(nodeAt(service, "configs")).map(configOf),
        ],
        limit: limit && bytes ? { bytes, line: manifest.view.lineAt(limit.start) } : undefined,
      });
    }
  }
}
