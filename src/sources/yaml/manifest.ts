// What the readers of one YAML or JSON file share.
import type { Version } from "../../flink/versions.js";
import type { View } from "../../syntax/view.js";
import { contentOf } from "../../syntax/yaml/scalar.js";
import type { Node, Scalar } from "../../syntax/yaml/tree.js";
import { propertiesSource } from "../flink-properties.js";
import type { Source } from "../source.js";

export class Manifest {
  private readonly found = new Map<Node, Source[]>();

  constructor(
    readonly view: View,
    readonly documents: readonly Node[],
    readonly target: Version,
  ) {}

  /** In the order that they were read, which puts each after the one that it is applied on. */
  get sources(): Source[] {
    return [...this.found.values()].flat();
  }

  isRead(node: Node): boolean {
    return this.found.has(node);
  }

  /** Reads a node once, however many aliases or readers lead to it. */
  read(node: Node, reader: () => Source[]): Source[] {
    const sources = this.found.get(node) ?? reader();
    this.found.set(node, sources);
    return sources;
  }

  readProperties(scalar: Scalar, owner = ""): Source[] {
    return this.read(scalar, () => [
      propertiesSource(contentOf(this.view, scalar), scalar.style === "literal", owner, this.target),
    ]);
  }
}
