// Whether Flink will read the file at all, as it is saved and named.
import { type Finding, finding } from "../findings.js";
import type { Version } from "../flink/versions.js";
import type { InputFile } from "../sources/file.js";
import { classifyName } from "../sources/recognise.js";
import type { Syntax } from "../sources/source.js";
import type { Encoding } from "../syntax/decoded.js";

/** `syntax` is that of the result. */
export function checkFile(
  { view, sources }: InputFile,
  syntax: Syntax | undefined,
  encoding: Encoding,
  target: Version,
): Finding | undefined {
  const hasMark = view.start > 0;
  if (encoding.startsWith("utf-16") && sources.length > 0 && (syntax !== "config.yaml" || !hasMark)) {
    return finding(
      "encoding",
      1,
      "The file is UTF-16, in which Flink and most of its tools can read none of its keys. The encoding was kept; save it as UTF-8 before you deploy it.",
    );
  }
  if (syntax === "flink-conf.yaml" && hasMark) {
    const first = sources[0]?.entries.find(({ line }) => line === 1);
    const effect = first
      ? `so Flink ignores the setting on line 1. The figures assume that it counts`
      : "which is harmless only while line 1 is not a setting";
    return finding(
      "byte-order-mark",
      1,
      `The file starts with a byte-order mark, ${effect}. The mark was kept; save the file without it.`,
    );
  }
  if (syntax !== "config.yaml") return undefined;
  if (encoding === "8-bit") {
    const line = view.lineAt(view.text.search(/[\x80-\xff]/));
    const message =
      'This line is not UTF-8, and Flink refuses a config.yaml that is not. Convert the file first, as with "iconv -f GBK -t UTF-8" or "iconv -f LATIN1 -t UTF-8".';
    return finding("unreadable", line, message);
  }
  if (target.has.configYaml) return undefined;
  return finding(
    "unsupported-target",
    1,
    `Flink ${target.label} reads only flink-conf.yaml, and this is a config.yaml. Pass --to 1.19 or later, or --syntax flink-conf.yaml if it is deployed under that name.`,
  );
}

/** For a flink-conf.yaml that stays one. A file of another name may be deployed under any. */
export function unreadName({ syntax }: InputFile, path: string | undefined, target: Version): Finding | undefined {
  if (!target.has.onlyConfigYaml || (syntax && !classifyName(path ?? "").flinkConf)) return undefined;
  return finding(
    "will-not-start",
    1,
    `Flink ${target.label} does not read flink-conf.yaml. A migration converts it to config.yaml.`,
  );
}

export function nameIsTaken(name: string): Finding {
  return finding(
    "config-yaml-exists",
    1,
    `${name} already exists beside it, and is never overwritten. Merge the two, or remove the one that is stale.`,
  );
}
