// What the readers of one YAML or JSON file share.
import type { Process } from "../../flink/keys.js";
import { isMemoryKeyOf } from "../../flink/keys.js";
import type { Version } from "../../flink/versions.js";
import { propertiesSource } from "../flink-properties.js";
import type { ContainerLimit, Source } from "../source.js";
import type { View } from "../view.js";
import { argumentSources } from "./arguments.js";
import { contentOf } from "./scalar.js";
import { itemsOf, type Node, type Scalar } from "./tree.js";

export interface Container {
  name: string;
  /** The parts of its command line. */
  command: (Node | undefined)[];
  properties: Scalar | undefined;
  /** The configuration file that is mounted into it. */
  mounted?: Source;
  limit: Omit<ContainerLimit, "process"> | undefined;
}

/** The process that a container runs, by its command and failing that by its name. */
function roleOf(name: string, command: readonly Node[]): Process | undefined {
  const words = command
    .flatMap((node) => [node, ...itemsOf(node)])
    .map((node) => (node.kind === "scalar" ? node.text : ""));
  const line = words.join(" ");
  if (/(?:^|[\s/])task-?manager(?:\.sh)?(?:\s|$)/.test(line)) return "taskManager";
  if (/(?:^|[\s/])(?:job-?manager|standalone-job|job-cluster)(?:\.sh)?(?:\s|$)/.test(line)) return "jobManager";
  if (/task-?_?manager|worker/i.test(name)) return "taskManager";
  return /job-?_?manager|master/i.test(name) ? "jobManager" : undefined;
}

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

  /** Stacks a container's mounted file, FLINK_PROPERTIES and arguments, and gives its limit to the layer that sizes it. */
  readContainer({ name, properties, mounted, limit, ...container }: Container): void {
    const command = container.command.filter((node) => node !== undefined);
    const [environment] = properties ? this.readProperties(properties, ` of ${name}`) : [];
    const last = command.at(-1);
    const commands = last ? this.read(last, () => argumentSources(this.view, command, this.target)) : [];
    if (environment) environment.parent ??= mounted;
    for (const source of commands) {
      source.parent ??= environment ?? mounted;
      if (!source.kind.startsWith("flink "))
        source.deployment ??= { value: "docker", evidence: `the container ${name}`.trim() };
    }
    const process = roleOf(name, command);
    if (!process || !limit) return;
    const layers = [mounted, environment, ...commands].filter((source) => source !== undefined);
    const sizes = (source: Source) => source.entries.some(({ key }) => isMemoryKeyOf(process, key));
    const sizing = layers.findLast(sizes);
    if (sizing) sizing.limits = [...(sizing.limits ?? []), { ...limit, process }];
  }
}
