// Files that name, include or complete one another. Expected sizes are derived beside them, or are those of the same settings in one file.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { conf, JM, lines, MIB, machine, migratedFiles, OLD, ROOT, repository, TM, unwrapped } from "./helpers.js";

const TWO = { to: "2.3", java: 11 };
const CURRENT = lines(JM, TM);
const fixture = (name, settings) => migratedFiles(repository(name), settings);
const compose = (...service) => lines("services:", "  worker:", ...service.map((line) => `    ${line}`));
const MOUNT = [
  "image: flink:1.9",
  "command: taskmanager",
  "volumes: [./flink-conf.yaml:/opt/flink/conf/flink-conf.yaml]",
];

test.each(readdirSync(join(ROOT, "fixtures/repositories")))("%s is not changed by a second run", (name) => {
  for (const settings of [{}, { to: "2.3" }, { to: "2.3", bump: true }]) {
    const { after } = fixture(name, { deployment: "standalone", ...settings });
    expect(migratedFiles(after, { deployment: "standalone", ...settings }).after).toEqual(after);
  }
});

describe("references", () => {
  test("follow a rename in Compose, a Dockerfile and a role", () => {
    const { after, renames, said, groups } = fixture("rename-leaves-references", TWO);
    expect(renames.map(({ to }) => to).sort()).toEqual([
      "roles/engine/templates/config.yaml.j2",
      "settings/config.yaml",
    ]);
    expect(after.Dockerfile).toContain("COPY settings/config.yaml /opt/flink/conf/\n");
    expect(after["compose.yaml"]).toContain("- ./settings/config.yaml:/opt/flink/conf/config.yaml");
    expect(after["roles/engine/tasks/main.yml"]).toContain(
      "src: config.yaml.j2\n    dest: /srv/engine/conf/config.yaml",
    );
    expect([said, groups.map((group) => group.length)]).toEqual([[], [3, 2]]);
  });

  test("follow a ConfigMap's key into another file", () => {
    const { after, said } = fixture("configmap-key-mounted-elsewhere", TWO);
    expect(after["workers.yaml"]).toContain("- key: config.yaml\n                path: config.yaml");
    expect(said).toEqual([]);
  });

  test("follow it into an init container's copy, and Log4j 1 is pointed out", () => {
    const { after, said } = fixture("configmap-copy-command", TWO);
    expect(after["manifest.yaml"]).toContain("cp /seed/config.yaml /opt/flink/conf/config.yaml");
    expect(said).toContain("manifest.yaml:8 log4j-1");
  });

  test.each([
    ["kustomization.yaml", "configMapGenerator:\n  - name: c\n    files: [conf/@]\n"],
    ["kustomization.yaml", "configMapGenerator:\n  - name: c\n    files:\n      - @=conf/@\n"],
    ["Dockerfile", 'FROM flink:1.18\nADD --chown=flink ["conf/@", "/opt/flink/conf/@"]\n'],
    ["docker/Dockerfile", "FROM flink:1.18\nCOPY conf/@ /tmp/\nRUN cp /tmp/@ $FLINK_HOME/conf/@\n"],
    ["deploy.sh", 'cp -f "$DIR/conf/@" "$FLINK_HOME/conf/@"\nkubectl create configmap c --from-file=conf/@\n'],
    ["run.sh", "docker run -v $(pwd)/conf/@:/opt/flink/conf/@:ro flink:1.18 taskmanager\n"],
    [
      "compose.yaml",
      compose("image: flink", "volumes:", "  - {type: bind, source: ./conf/@, target: /opt/flink/conf/@}"),
    ],
    ["site.yml", "- hosts: flink\n  tasks:\n    - copy: src=conf/@ dest=/opt/flink/conf/@\n"],
  ])("follow it in %s (%#)", (path, text) => {
    const { after, said } = migratedFiles(
      { "conf/flink-conf.yaml": CURRENT, [path]: text.replaceAll("@", "flink-conf.yaml") },
      TWO,
    );
    expect([after, said]).toEqual([{ "conf/config.yaml": CURRENT, [path]: text.replaceAll("@", "config.yaml") }, []]);
  });

  test("catch up with a file that was converted by itself", () => {
    const { after } = migratedFiles({ "config.yaml": CURRENT, "compose.yaml": compose(...MOUNT) }, TWO);
    expect(after["compose.yaml"]).toContain("[./config.yaml:/opt/flink/conf/config.yaml]");
  });

  test("that cannot be followed are reported at their lines, and fail --check", () => {
    expect(fixture("values-block-never-converted", TWO).said).toEqual([
      "templates/worker.yaml:12 old-file-name",
      "templates/worker.yaml:13 old-file-name",
    ]);
    const files = {
      "config.yaml": CURRENT,
      "start.sh": "# flink-conf.yaml\nsed -i s/a/b/ /opt/flink/conf/flink-conf.yaml\n",
    };
    const { code, out } = machine(files).cli(". --to 2.3 --java 11 --check");
    expect([code, unwrapped(out)]).toEqual([1, expect.stringMatching(/start.sh:2 .* may be nested/)]);
    expect(migratedFiles(files).said).toEqual([]);
  });

  test("go to the nearest ConfigMap of a name, and to neither of two that are as near", () => {
    const { "settings.yaml": map, "workers.yaml": workers } = repository("configmap-key-mounted-elsewhere");
    const { after, finding } = migratedFiles(
      { "a/map.yaml": map, "a/pods.yaml": workers, "b/map.yaml": map, "c/pods.yaml": workers },
      TWO,
    );
    expect([after["a/pods.yaml"].includes("key: config.yaml"), after["c/pods.yaml"]]).toEqual([true, workers]);
    expect(finding("old-file-name")).toMatchObject({
      path: "c/pods.yaml",
      message: expect.stringContaining("a/map.yaml and b/map.yaml"),
    });
  });

  test("are said not to have been searched, for a file that is named alone", () => {
    const { cli, files } = machine({ "flink-conf.yaml": CURRENT, "compose.yaml": compose(...MOUNT) });
    expect(unwrapped(cli("flink-conf.yaml --to 2.3 --write").out)).toContain("not searched for references");
    expect(files()["compose.yaml"]).toBe(compose(...MOUNT));
  });

  test("stay as they are when the file cannot be migrated", () => {
    const files = {
      "flink-conf.yaml": lines(JM, "taskmanager.memory.process.size: 100m"),
      "compose.yaml": compose(...MOUNT),
    };
    const { after, said } = migratedFiles(files, TWO);
    expect([after, said]).toEqual([
      files,
      expect.arrayContaining(["compose.yaml:1 linked-file-failed", "flink-conf.yaml:2 will-not-start"]),
    ]);
  });
});

describe("values from next door", () => {
  test("a role's default that would not start is raised where it is defined", () => {
    const { after, file } = fixture("role-default-will-not-start", { deployment: "standalone" });
    // Framework heap, framework off-heap and task heap of 128 MiB each are half of it: 0.4 is managed and 0.1 network.
    // The fractions are float32, and a little more than that, so 768 is just short.
    expect(after["defaults/main.yml"]).toBe("engine_master_mb: 300\nengine_worker_mb: 769\n");
    expect(after["templates/flink-conf.yaml.j2"]).toContain("taskmanager.memory.flink.size: {{ engine_worker_mb }}m");
    expect(file("templates/flink-conf.yaml.j2").status).toBe("changed");
  });

  test("one that something else uses is reported there, and nothing is written", () => {
    const files = {
      ...repository("role-default-will-not-start"),
      "templates/unit.j2": "MemoryMax={{ engine_worker_mb }}M\n",
    };
    const { after, finding } = migratedFiles(files, { deployment: "standalone" });
    expect(after).toEqual(files);
    expect(finding("manual-edit")).toMatchObject({
      path: "defaults/main.yml",
      line: 2,
      message: expect.stringContaining("templates/unit.j2:1 uses it too"),
    });
    expect(finding("will-not-start").message).toContain("defaults/main.yml:2");
  });

  test("a template that is named alone is sized with them, and they are not edited", () => {
    const before = repository("role-default-will-not-start");
    const { cli, files } = machine(before);
    const { code, out } = cli("templates/flink-conf.yaml.j2 --deployment standalone --write");
    expect([code, files(), unwrapped(out)]).toEqual([1, before, expect.stringContaining("defaults/main.yml:2")]);
  });

  test("a legacy line that the values override goes, so that no key comes twice", () => {
    const { after, finding } = fixture("chart-values-duplicate-key", { to: "2.3" });
    expect(after["templates/settings.yaml"]).not.toContain("taskmanager.");
    expect([finding("no-total"), finding("keys-disagree").line]).toEqual([undefined, 7]);
  });

  test("each values file is a variant, and each part is edited where it is written", () => {
    const { after, file } = fixture("chart-with-variants", TWO);
    // A container's total holds 256 MiB of metaspace and 192 MiB of overhead more, and the JobManager's 128 MiB off-heap.
    expect(after["values.yaml"]).toMatch(
      /heap: 1600m\n[\s\S]*mb: 1472\n[\s\S]*backend: hashmap\n[\s\S]*pekko.ask.timeout[\s\S]*execution.checkpointing.dir/,
    );
    expect(after["values-prod.yaml"]).toContain("taskmanager.memory.network.max: 512m");
    expect(after["templates/_settings.tpl"]).toContain("jobmanager.memory.process.size: '{{ .Values.master.heap }}'");
    expect(after["templates/settings.yaml"]).not.toMatch(/parallelism|managed/);
    const { configs, status } = file("templates/settings.yaml");
    expect(configs.map(({ workload, from }) => [workload, from])).toEqual([
      ["heap", "1.9.3"],
      ["rocksdb", "1.9.3"],
    ]);
    expect([status, configs[1].kind, configs[1].taskManager.after.totalFlink >= 4096 * MIB]).toEqual([
      "changed",
      expect.stringContaining("with values-prod.yaml"),
      true,
    ]);
  });

  test("text that is included at another indentation is not converted", () => {
    const files = repository("chart-with-variants");
    files["templates/settings.yaml"] = files["templates/settings.yaml"].replace("| indent 4", "| indent 6");
    expect(migratedFiles(files, TWO)).toMatchObject({
      after: files,
      said: expect.arrayContaining(["templates/settings.yaml:16 cannot-rewrite"]),
    });
  });

  test("Compose takes them from .env", () => {
    const { after } = migratedFiles({
      ".env": "A=1\nHEAP=1024m\n",
      "compose.yaml": compose("image: flink:1.9", "command: taskmanager -Dtaskmanager.heap.size=${HEAP}"),
    });
    expect([after[".env"], after["compose.yaml"]]).toEqual([
      "A=1\nHEAP=1472m\n",
      expect.stringContaining("process.size=${HEAP}\n"),
    ]);
  });

  test("a body that is all an include or a loop is not said to lack a total", () => {
    const { said, files } = fixture("false-no-total-on-include");
    expect([said, files.map(({ status }) => status)]).toEqual([[], ["unverified", "unverified"]]);
  });
});

describe("evidence from next door", () => {
  test("a mount wins over a stray key, and a flag over the mount", () => {
    const { file } = fixture("compose-mounted-conf-taken-for-yarn");
    expect(file("flink-conf.yaml").configs[0].inferred[0]).toEqual({
      setting: "deployment",
      value: "docker",
      evidence: expect.stringContaining("compose.yaml:6"),
    });
    expect(
      fixture("compose-mounted-conf-taken-for-yarn", { deployment: "yarn" }).file("flink-conf.yaml").configs[0]
        .deployment,
    ).toBe("yarn");
  });

  test("a build file gives the version, and fills in a workload or makes it safer", () => {
    const pom = (artifact) =>
      `<project><flink.version>1.8.3</flink.version><artifactId>${artifact}</artifactId></project>\n`;
    const of = (text, more) =>
      migratedFiles({ "conf/flink-conf.yaml": text, ...more }, { deployment: "yarn" }).file("conf/flink-conf.yaml")
        .configs[0];
    expect(of(OLD, { "pom.xml": pom("flink-statebackend-rocksdb") })).toMatchObject({
      from: "1.8.3",
      workload: "rocksdb",
    });
    const heap = `${OLD}state.backend: filesystem\n`;
    expect(of(heap, { "sql/a.sql": "CREATE TABLE a (b INT) WITH ('connector' = 'kafka');\n" }).workload).toBe("mixed");
    expect(of(heap, { "pom.xml": pom("flink-java") }).taskManager.after.managed).toBeGreaterThan(0);
  });

  test("a modern file is not labelled 1.9, and one that is past the target is left", () => {
    const { files, said } = fixture("version-label-wrong");
    expect([files.map(({ configs }) => configs[0].from), said]).toEqual([
      [null, "1.19.1", "1.16.2"],
      ["app.yaml:7 past-target"],
    ]);
    const { from, taskManager } = migratedFiles({ "a.sh": "flink run -m yarn-cluster -ytm 4096 a.jar\n" }).files[0]
      .configs[0];
    expect([from, taskManager.before, taskManager.after.totalProcess]).toEqual([null, null, 4096 * MIB]);
  });

  test("a client's file and an operator's own get no totals", () => {
    expect(fixture("totals-added-to-client-conf").files.map(({ status }) => status)).toEqual([
      "unchanged",
      "unchanged",
    ]);
  });
});

describe("aliases and merge keys", () => {
  test("a shared node is sized for the user that needs most", () => {
    const { after, finding } = fixture("alias-second-user-unchecked");
    const alone = conf(["taskmanager.heap.size: 1g", "taskmanager.memory.size: 700m"], { deployment: "docker" });
    expect(after["docker-compose.yml"]).toContain(
      `&cmd taskmanager -Dtaskmanager.memory.process.size=${alone.config.taskManager.after.totalProcess / MIB}m\n`,
    );
    expect(finding("will-not-start")).toMatchObject({ path: "operators.yaml", line: 20 });
  });

  test("merged settings count, and are edited where they are written", () => {
    const { after, said } = fixture("merge-key-in-settings");
    expect(said.filter((text) => !text.includes("shrinks"))).toEqual(["deployment.yaml:11 will-not-start"]);
    expect(after["values.yaml"].match(/\w+\.memory\.process\.size|<<: \*defaults/g)).toHaveLength(5);
  });
});

describe("mechanical edits", () => {
  test.each([
    ["ambari/flink-env.xml", "\ntaskmanager.memory.process.size: 4096m\n"],
    [
      "chart/templates/_settings.tpl",
      "scrape.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory\n",
    ],
    ["docker-run.sh", 'taskmanager.memory.network.max: 512m" flink:1.17'],
    ["emr.sh", '{"taskmanager.memory.process.size":"6144m"}'],
    ["heredoc.sh", "\ntaskmanager.memory.process.size: ${WORKER_MB}m\nEND"],
  ])("are made in %s", (path, text) => {
    expect(fixture("only-reported-but-mechanical", { ...TWO, deployment: "yarn" }).after[path]).toContain(text);
  });

  test("are made in a Dockerfile's appends, Terraform and SQL", () => {
    const { after } = fixture("flink2-blind-in-other-text", TWO);
    expect(after.Dockerfile).toContain('PrometheusReporterFactory" >> /opt/flink/conf/config.yaml\n');
    expect(after["main.tf"]).toContain('{ "state.backend.type" = "hashmap", "taskmanager');
    expect(after["orders.sql"]).toContain(
      "SET 'state.backend.type' = 'hashmap';\nSET 'execution.checkpointing.storage' = 'filesystem';\n",
    );
    expect(fixture("sql-set", TWO).said).toEqual(["job.sql:2 option-removed"]);
  });

  test("are made in a Dockerfile's ENV and an EMR step", () => {
    const { after } = migratedFiles({
      Dockerfile: 'FROM flink:1.17\nENV FLINK_PROPERTIES="taskmanager.network.memory.max: 512m"\n',
    });
    expect(after.Dockerfile).toContain('="taskmanager.memory.network.max: 512m"\n');
    expect(fixture("emr-step").after["steps.json"]).toContain('"yarn-cluster","-ytm","4096"');
  });

  test("are made in YAML within a text block, and past a bad line", () => {
    expect(fixture("settings-nested-in-text-block", TWO).after["values.yaml"]).toContain(
      "            state.backend.type: hashmap\n",
    );
    const { after, said } = fixture("values-block-with-one-bad-line", TWO);
    expect([after["values.yaml"].includes("state.backend.type: hashmap"), said]).toEqual([
      true,
      ["values.yaml:4 ignored-line"],
    ]);
  });

  test("in a Secret are those for a container, whatever the flag for plain files says", () => {
    const { after } = migratedFiles(
      { "s.yaml": "kind: Secret\nstringData:\n  settings: |\n    taskmanager.heap.size: 1024m\n" },
      { deployment: "standalone" },
    );
    expect(after["s.yaml"]).toContain("taskmanager.memory.process.size: 1472m");
  });

  test("are made within Mustache's one-line sections", () => {
    const { after } = fixture("mustache-error-flood", { ...TWO, deployment: "standalone" });
    expect(after["config.yaml.mustache"]).toContain("{{#scratch}}io.tmp.dirs: '{{scratch}}'{{/scratch}}\n");
  });

  test("are not asked for in kubectl's record of what was applied", () => {
    const { cli } = machine(repository("last-applied"));
    expect([cli("cm.yaml --write").code, cli("cm.yaml --check").code]).toEqual([0, 0]);
  });

  test("are printed for job code, which is left as it is", () => {
    const code = lines(
      'conf.setString("state.backend", "filesystem");',
      'conf.setString("taskmanager.network.memory.max", "1g");',
      'conf.setString("rest.port", port);',
    );
    const { files } = migratedFiles({ "Job.java": code }, TWO);
    expect([
      files[0].output,
      ...files[0].configs[0].findings.map(({ message }) => /Write (.*) in its place/.exec(message)[1]),
    ]).toEqual([code, '"state.backend.type: hashmap"', '"taskmanager.memory.network.max: 1g"']);
  });
});

describe("--bump", () => {
  const bumped = (image, to = "2.3") => migratedFiles({ Dockerfile: `FROM ${image}\n` }, { to, bump: true });

  test.each([
    ["flink:1.16.2-scala_2.12-java11", "2.3", "flink:2.3-scala_2.12-java11"],
    ["apache/flink:1.13-scala_2.11-java8", "1.20", "apache/flink:1.20-scala_2.12-java8"],
    ["flink:1.17-java8", "2.3", "flink:2.3"],
  ])("moves %s to %s", (image, to, expected) => {
    expect(bumped(image, to).after.Dockerfile).toBe(`FROM ${expected}\n`);
  });

  test.each(["example.com/team/flink:1.16", "flink:1.16@sha256:0123"])("leaves %s, and says so", (image) => {
    expect(bumped(image)).toMatchObject({
      after: { Dockerfile: `FROM ${image}\n` },
      said: ["Dockerfile:1 not-bumped"],
    });
  });

  test("raises a limit in the file that mounts the configuration, and only when asked", () => {
    const files = {
      "flink-conf.yaml": "taskmanager.heap.size: 1024m\n",
      "compose.yaml": compose(...MOUNT, "mem_limit: 1200m"),
    };
    expect(migratedFiles(files).said).toContain("compose.yaml:6 container-limit");
    const { after, finding } = migratedFiles(files, { bump: true });
    expect([after["compose.yaml"], finding("container-limit")]).toEqual([
      expect.stringMatching(/flink:1.20\n[\s\S]*mem_limit: 1472m/),
      undefined,
    ]);
  });

  test("sets a flinkVersion that a chart's values hold, and its settings are sized in the resource's pod", () => {
    const resource = lines(
      "kind: FlinkDeployment",
      "spec:",
      "  flinkVersion: {{ .Values.flinkVersion }}",
      "  flinkConfiguration:",
      "    {{- toYaml .Values.settings | nindent 4 }}",
      "  taskManager:",
      "    resource:",
      "      memory: {{ .Values.memory | quote }}",
    );
    const chart = (memory) =>
      migratedFiles(
        {
          "templates/app.yaml": resource,
          "values.yaml": `flinkVersion: v1_15\nmemory: ${memory}\nsettings:\n  taskmanager.memory.size: 1g\n  state.backend: rocksdb\n`,
        },
        { to: "2.3", bump: true },
      );
    expect(chart("4g")).toMatchObject({
      said: [],
      after: { "values.yaml": expect.stringMatching(/v2_3[\s\S]*managed.size: 1g/) },
    });
    expect(chart("1200m").said).toContain("templates/app.yaml:8 will-not-start");
  });

  test("sets flinkVersion, and a chart's tag", () => {
    const files = { "app.yaml": repository("version-label-wrong")["app.yaml"] };
    expect(migratedFiles(files, { to: "2.3", bump: true }).after["app.yaml"]).toContain(
      "image: flink:2.3\n  flinkVersion: v2_3\n",
    );
    expect(fixture("chart-with-variants", { bump: true }).after["values.yaml"]).toContain("tag: 1.20-scala_2.12\n");
  });
});

test.each(["patch", "markdown", "html"])("%s shows a group's files together", (format) => {
  const files = {
    "a/Dockerfile": "FROM flink:1.18\nCOPY z/flink-conf.yaml /opt/flink/conf/\n",
    "m/flink-conf.yaml": CURRENT,
    "z/flink-conf.yaml": CURRENT,
  };
  const { out } = machine(files).cli(`. --to 2.3 --format ${format}`);
  expect([...new Set(out.match(/[amz]\/(?:Dockerfile|flink-conf)/g))]).toEqual([
    "a/Dockerfile",
    "z/flink-conf",
    "m/flink-conf",
  ]);
  expect(out).toMatch(/linked/i);
});
