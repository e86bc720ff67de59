// Where a template's variables are defined: a chart's values, a role's defaults, or the .env beside a Compose file.
import { fileNameOf, folderOf, foldersFrom, joined } from "../syntax/paths.js";
import { type Files, filesUnder } from "./files.js";

export interface Scope {
  language: "helm" | "jinja" | "compose";
  /** The chart, the role or the Compose file's folder. */
  root: string;
  /** The sets of files that it may be deployed with. In each, later files win. */
  variants: Variant[];
}

export interface Variant {
  /** The file that sets it apart from the first. */
  label: string | undefined;
  keys: string[];
}

const YAML = /\.ya?ml$/;

function inFolder(files: Files, folder: string, pattern: RegExp): string[] {
  return files
    .list(folder)
    .filter((name) => pattern.test(name))
    .map((name) => joined(folder, name));
}

function variantsOf(beneath: string[], each: string[], above: string[] = []): Variant[] {
  return [
    { label: undefined, keys: [...beneath, ...above] },
    ...each.map((key) => ({ label: key, keys: [...beneath, key, ...above] })),
  ];
}

function chartAt(files: Files, root: string): Scope | undefined {
  const own = inFolder(files, root, /^values\.ya?ml$/);
  if (own.length === 0 && !files.list(root).includes("Chart.yaml")) return undefined;
  const others = [
    ...inFolder(files, root, /^(?:values[-_.].+|.+[-_.]values)\.ya?ml$/),
    ...inFolder(files, joined(root, "values"), YAML),
  ];
  return { language: "helm", root, variants: variantsOf(own, others) };
}

/** The variables of the inventories beside the folder of roles. */
function groupVariables(files: Files, root: string): string[] {
  if (fileNameOf(folderOf(root)) !== "roles") return [];
  const project = folderOf(folderOf(root));
  const all = inFolder(files, project, /^(?:group_vars|inventor\w+)\/$/).flatMap((folder) =>
    filesUnder(files, folder, 3),
  );
  return all.filter((key) => /(?:^|\/)group_vars\/(?:.*\.ya?ml|[^.]+)$/.test(key));
}

function roleAt(files: Files, root: string): Scope | undefined {
  const [defaults = [], vars = []] = ["defaults", "vars"].map((name) =>
    inFolder(files, joined(root, name), /^main(?:\.ya?ml)?$/),
  );
  const groups = groupVariables(files, root);
  if (defaults.length + vars.length + groups.length === 0) return undefined;
  const forAll = groups.filter((key) =>
    /^group_vars\/all(?:[./]|$)/.test(key.slice(folderOf(folderOf(root)).length).replace(/^\//, "")),
  );
  return {
    language: "jinja",
    root,
    variants: variantsOf(
      [...defaults, ...forAll],
      groups.filter((key) => !forAll.includes(key)),
      vars,
    ),
  };
}

export function scopeOf(files: Files, key: string): Scope | undefined {
  const folder = folderOf(key);
  if (/compose.*\.ya?ml$/.test(fileNameOf(key)) && files.list(folder).includes(".env"))
    return { language: "compose", root: folder, variants: variantsOf([joined(folder, ".env")], []) };
  // A file that a chart renders with "tpl" is outside its templates.
  const inner = foldersFrom(folder).find((above) => /^(?:templates|files|conf|config)$/.test(fileNameOf(above)));
  if (inner === undefined) return undefined;
  return (
    chartAt(files, folderOf(inner)) ?? (fileNameOf(inner) === "templates" ? roleAt(files, folderOf(inner)) : undefined)
  );
}
