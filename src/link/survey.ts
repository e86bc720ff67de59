// What is kept of a file between the passes: its facts, and not its text.

import { convertedName, type Facts, noFacts } from "../sources/facts.js";
import type { Source } from "../sources/source.js";
import { hasPlaceholder } from "../syntax/template.js";
import type { Input } from "./files.js";

export interface Survey {
  key: string;
  facts: Facts;
  /** Where its configuration starts, if it is itself one. */
  configurationAt: number | undefined;
  /** Whether a conversion gives it another name. */
  renamed: boolean;
  /** Whether it has settings that variables or included text complete, or that a template includes. */
  open: boolean;
}

const isOpen = ({ entries, includes = [], launch }: Source) =>
  includes.length > 0 ||
  launch.totals?.some(({ value }) => hasPlaceholder(value)) ||
  entries.some(({ value }) => hasPlaceholder(value));

export function surveyOf({ key, file }: Input): Survey {
  const whole = file.syntax && file.sources[0];
  return {
    key,
    // A copy, since a piece of a text holds on to all of it.
    facts: Object.values(file.facts).some((items) => items.length > 0) ? structuredClone(file.facts) : NO_FACTS,
    configurationAt: whole ? whole.at : undefined,
    renamed: whole?.converts === true && convertedName(key) !== key,
    open: file.facts.defines.length > 0 || file.sources.some(isOpen),
  };
}

const NO_FACTS = noFacts();
