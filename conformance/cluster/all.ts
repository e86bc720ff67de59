// npm run conformance -- clusters [name...]
// The client, the image's script and real clusters, on 1.20 and the newest release.
import { DEFAULT_TARGET, RELEASES } from "../../src/flink/versions.js";
import { checkClient } from "../client.js";
import type { Runtime } from "../distributions.js";
import { checkImage } from "../image.js";
import { Questions, Tally } from "../questions.js";
import { checkCluster, configurations } from "./verdicts.js";

const JAVAS: readonly Runtime[] = [17, 11];

/** `names` are the configurations to start; with none, all are. Each runs on one Java for one release, and the other for the other. */
export async function checkClusters(names: readonly string[]): Promise<number> {
  const all = configurations();
  const unknown = names.find((wanted) => !all.some(({ name }) => name === wanted));
  if (unknown)
    throw new Error(`There is no configuration "${unknown}". There are ${all.map(({ name }) => name).join(", ")}.`);
  let differences = 0;
  for (const [turn, release] of [RELEASES.at(-1) ?? "", RELEASES[DEFAULT_TARGET.release] ?? ""].entries()) {
    const tally = new Tally();
    checkClient(release, tally);
    const flink = new Questions(release);
    checkImage(flink, tally);
    flink.answerAll();
    for (const [index, configuration] of all.filter(({ name }) => names.length === 0 || names.includes(name)).entries())
      await checkCluster(configuration, release, JAVAS[(index + turn) % JAVAS.length] ?? 17, tally);
    differences += tally.report(release);
  }
  return differences;
}
