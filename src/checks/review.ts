import type { Finding } from "../findings.js";
import type { Options } from "../flink/keys.js";
import type { Draft } from "../rules/draft.js";
import type { Situation } from "../rules/situation.js";

/** A configuration as the target will get it: what the checks of options other than memory look at. */
export interface Review {
  situation: Situation;
  /** The source's own options, and those with the base's. */
  inThisFile: Options;
  options: Options;
  /** The line in the input that a key stands on or came from, if it is this source's. */
  lineOf(key: string): number | undefined;
  /** Each check adds what it finds. */
  findings: Finding[];
}

export function reviewOf(situation: Situation, draft: Draft, findings: Finding[]): Review {
  const lineOf = (key: string) => {
    const written = draft.written(key);
    return written ? draft.lineOf(written.entry) : situation.inThisFile.get(key)?.line;
  };
  return { situation, inThisFile: draft.options(), options: draft.options(situation.base.migrated), lineOf, findings };
}
