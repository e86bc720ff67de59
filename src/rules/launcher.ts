// Edits for what starts Flink: the client's flags, and the JVM's.
import { finding } from "../findings.js";
import { DEFAULT_OPTS, encapsulates, moduleFlags, opensModules, USER_OPTS } from "../flink/java-runtime.js";
import { firstSet, type Options } from "../flink/keys.js";
import { hasPlaceholder } from "../syntax/template.js";
import type { Draft } from "./draft.js";
import { notMended } from "./other-options.js";
import type { Situation } from "./situation.js";

export function applyGoneFlags({ source, choices }: Situation, draft: Draft): void {
  for (const { entry, successor, since } of source.launch.goneFlags ?? []) {
    const { key, line, locked } = entry;
    const why = `Flink ${since} removed ${key.replace(/=.*/s, "")}, and the client fails on it.`;
    if (choices.otherOptions === "none") draft.findings.push(notMended(line, { effect: "fails", why }));
    else if (locked)
      draft.findings.push(
        finding(
          "removed-flag",
          line,
          `${why} ${successor ? `Write ${successor}` : "Remove it"} by hand, because ${locked}.`,
        ),
      );
    else draft.replace(entry, "client-flag", successor ? [{ key: successor, value: "" }] : []);
  }
}

/** Whether the configuration takes the place of the distribution's own file, and so of the JVM flags in it. */
export function replacesShippedFile({ source, deployment }: Situation): boolean {
  return (
    deployment !== "local" &&
    source.role !== "operator" &&
    (source.scope !== "overlay" || source.launch.route === "read-only")
  );
}

export function hasModuleFlags(options: Options): boolean {
  return opensModules(`${options.get(DEFAULT_OPTS)} ${options.get(firstSet(options, USER_OPTS) ?? "")}`);
}

/** The flags go in a key of their own, so that the user's options stay as they are. */
export function addModuleFlags(situation: Situation, draft: Draft): void {
  const { source, choices, java, base } = situation;
  const { version } = situation.target;
  if (!java || !encapsulates(java.value) || !version.has.java17 || !replacesShippedFile(situation)) return;
  const options = draft.options(base.migrated);
  const keys = version.has.defaultJvmOptions ? [DEFAULT_OPTS] : USER_OPTS;
  // A resource without settings has no place for the key, and nor has a template that is all includes.
  const isPlain = source.scope !== "overlay" && !source.includes?.length;
  const hasPlace = isPlain || source.entries.some(({ key, conditional }) => !conditional && !hasPlaceholder(key));
  if (choices.otherOptions === "none" || !hasPlace || hasModuleFlags(options) || firstSet(options, keys)) return;
  draft.set(keys[0] ?? "", moduleFlags(version), "java-opens", undefined);
}
