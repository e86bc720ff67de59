// Migrated charts and roles, rendered by Helm's own engine and by Jinja2, and then loaded and sized by the newest Flink.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { cached } from "../../conformance/cache.js";
import { Questions } from "../../conformance/questions.js";
import { RELEASES } from "../../src/flink/versions.js";
import { folder, migratedFiles, ROOT, repository } from "../helpers.js";

const RELEASE = RELEASES.at(-1);
const MINUTES = 60_000;
let python = "";

beforeAll(() => {
  const venv = cached("renderers", (partial) => {
    execFileSync("python3", ["-m", "venv", partial]);
    execFileSync(join(partial, "bin/python"), [
      "-m",
      "pip",
      "install",
      "--quiet",
      "helm-python-sdk",
      "jinja2",
      "pyyaml",
    ]);
  });
  python = join(venv, "bin/python");
}, 10 * MINUTES);

const render = (cwd, ...args) =>
  JSON.parse(execFileSync(python, [join(ROOT, "conformance/render.py"), ...args], { cwd, encoding: "utf8" }));

function expectFlinkAgrees(text, { taskManager, jobManager }) {
  const flink = new Questions(RELEASE);
  const answers = [];
  flink.ask("sizes", { name: "config.yaml", text }, "standalone", (answer) => answers.push(answer));
  flink.answerAll();
  const sizes = ({ totalProcess, jvmHeap }) => ({ totalProcess, jvmHeap });
  expect(answers).toMatchObject([
    {
      taskManager: { ...sizes(taskManager.after), managed: taskManager.after.managed },
      jobManager: sizes(jobManager.after),
    },
  ]);
}

/** What a pod's first container finds at a path. */
function mountedAt(path, { spec }, resources) {
  const files = spec.containers[0].volumeMounts.flatMap(({ name, mountPath, subPath }) => {
    const { configMap } = spec.volumes.find((volume) => volume.name === name);
    const { data } = resources.find(({ kind, metadata }) => kind === "ConfigMap" && metadata.name === configMap.name);
    const items = configMap.items ?? Object.keys(data).map((key) => ({ key, path: key }));
    expect(Object.keys(data)).toEqual(expect.arrayContaining(items.map(({ key }) => key)));
    if (subPath) return [[mountPath, data[items.find((item) => item.path === subPath).key]]];
    return items.map((item) => [`${mountPath}/${item.path}`, data[item.key]]);
  });
  return new Map(files).get(path);
}

test.each([
  ["chart-values-duplicate-key", "templates/settings.yaml", [[]]],
  ["chart-with-variants", "templates/settings.yaml", [[], ["values-prod.yaml"]]],
  ["chart-with-a-mapping", "templates/settings.yaml", [[]]],
  ["chart-with-a-file", "templates/all.yaml", [[]]],
])(
  "%s",
  (name, template, variants) => {
    const { after, file } = migratedFiles(repository(name), { to: RELEASE, bump: true });
    for (const [index, values] of variants.entries()) {
      const resources = render(folder(after), "chart", ".", ...values);
      const text = resources.find(({ kind }) => kind === "ConfigMap").data["config.yaml"];
      expectFlinkAgrees(text, file(template).configs[index]);
      for (const pod of resources.filter(({ kind }) => kind === "Pod"))
        expect(mountedAt("/opt/flink/conf/config.yaml", pod, resources)).toBe(text);
    }
  },
  10 * MINUTES,
);

test.each([
  ["role-default-will-not-start", "", [[]]],
  ["role-with-inventory", "roles/engine/", [[], ["group_vars/large.yml"]]],
])(
  "%s",
  (name, role, variants) => {
    const { after, file } = migratedFiles(repository(name), { to: RELEASE, deployment: "standalone" });
    const template = /src=(\S+) dest=\S+\/config.yaml/.exec(
      after[`${role}tasks/main.yml`] ?? "src=config.yaml.j2 dest=conf/config.yaml",
    )[1];
    for (const [index, layers] of variants.entries()) {
      const text = render(folder(after), "role", `${role}templates/${template}`, `${role}defaults/main.yml`, ...layers);
      expectFlinkAgrees(text, file(`${role}templates/flink-conf.yaml.j2`).configs[index]);
    }
  },
  10 * MINUTES,
);
