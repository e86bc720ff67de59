// What a file's name and keys say about its kind.
import { isFlinkKey } from "../flink/catalogue.js";
import { MEMORY_KEYS } from "../flink/keys.js";

const TEMPLATE_SUFFIX = /\.(?:j2|jinja2?|erb|epp|tpl|tmpl|template|tftpl|gotmpl|mustache|in)$/;

export interface FileName {
  flinkConf: boolean;
  configYaml: boolean;
  helmValues: boolean;
  shell: boolean;
  json: boolean;
  /** Whether it may be YAML, or a flink-conf.yaml by another name. */
  yaml: boolean;
  documentation: boolean;
}

export function classifyName(path: string): FileName {
  const name = path
    .slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1)
    .toLowerCase()
    .replace(TEMPLATE_SUFFIX, "");
  const documentation =
    /\.(?:md|mdx|markdown|rst|adoc|txt|html?|log|out|diff|patch|sarif|ipynb|bak|orig|rej|swp)$|\.log\.\d|~$|^(?:readme|changelog|changes|notice|license)(?:\.|$)/.test(
      name,
    );
  const yaml = /\.ya?ml(?:[.-][\w-]+)?$|\.conf$/.test(name);
  return {
    flinkConf: yaml && /^flink-conf(?:[-_.]|$)/.test(name),
    configYaml: yaml && /^config(?:[-_.]|$)/.test(name),
    helmValues: yaml && /(?:^|[-_.])values(?:[-_.]|$)/.test(name),
    shell: /\.(?:sh|bash|ksh|zsh)$/.test(name),
    json: /\.json$/.test(name),
    yaml,
    documentation,
  };
}

/** A key of Flink's that no other program is likely to have. */
export function isFlinkOnlyKey(key: string): boolean {
  return (
    MEMORY_KEYS.has(key) ||
    (/^(?:taskmanager\.|jobmanager\.|state\.(?:backend|checkpoint|savepoint)|execution\.|parallelism\.default|high-availability\.|restart-strategy|env\.java\.opts|containerized\.)/.test(
      key,
    ) &&
      !/^(?:task|job)manager\.(?:host|port)$/.test(key) &&
      isFlinkKey(key))
  );
}

/** A key that a file named on the command line may show itself to be Flink's by. */
export function isPlausibleKey(key: string): boolean {
  return (
    /^\W*(?:(?:task|job)-?manager|metrics|mesos|yarn|kubernetes|state|fs|s3|python|table)\b/i.test(key) ||
    isFlinkKey(key)
  );
}
