// Compose files.
import { PROPERTIES } from "../flink-properties.js";
import type { Manifest } from "./manifest.js";
import { itemsOf, type Node, nodeAt, type Scalar, scalarAt } from "./tree.js";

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
      manifest.readContainer({
        name: key.text,
        command: [nodeAt(service, "entrypoint"), nodeAt(service, "command")],
        properties: propertiesIn(nodeAt(service, "environment")),
        limit: limit && bytes ? { bytes, line: manifest.view.lineAt(limit.start) } : undefined,
      });
    }
  }
}
