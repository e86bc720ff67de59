// The parsers of other syntaxes. The command's build puts cli/parsers.ts in this file's place.
import * as dockerfile from "dockerfile-ast";
import util from "dockerfile-ast/lib/util.js";
import * as saxes from "saxes";
import * as yaml from "yaml";

// Its own test uses Node's Buffer, which a browser lacks.
util.Util.isUTF8BOM = (char: string) => char === "\ufeff";

export const loadYaml = () => yaml;
export const loadSaxes = () => saxes;
export const loadDockerfileParser = () => dockerfile;
