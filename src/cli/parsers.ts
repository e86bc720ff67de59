// The same as ../parsers.ts, each loaded on first use. Most runs need none of them.

import { lazily } from "../lazy.js";
import type * as Parsers from "../parsers.js";

export const loadYaml: typeof Parsers.loadYaml = lazily("yaml");
export const loadSaxes: typeof Parsers.loadSaxes = lazily("saxes");
export const loadDockerfileParser: typeof Parsers.loadDockerfileParser = lazily("dockerfile-ast");
