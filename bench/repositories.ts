// Generated repositories and long files.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

type Tree = Record<string, string>;

export const times = (count: number, text: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => text(index)).join("");

export function writeTree(root: string, files: Tree): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
}

const legacy = (index: number, indent = "") =>
  [
    "jobmanager.heap.size: 1024m",
    `taskmanager.heap.size: ${2048 + index}m`,
    "taskmanager.numberOfTaskSlots: 2",
    `state.checkpoints.dir: s3://state/${index}`,
  ]
    .map((line) => `${indent}${line}\n`)
    .join("");

const configMap = (name: string, body: string) =>
  `apiVersion: v1\nkind: ConfigMap\nmetadata:\n  name: ${name}\ndata:\n  flink-conf.yaml: |\n${body}`;

const deployment = (name: string, configMapName: string) => `apiVersion: apps/v1
kind: Deployment
metadata:
  name: ${name}
spec:
  template:
    spec:
      containers:
        - name: taskmanager
          image: flink:1.9
          args: [taskmanager]
          volumeMounts:
            - name: settings
              mountPath: /opt/flink/conf
      volumes:
        - name: settings
          configMap:
            name: ${configMapName}
            items:
              - key: flink-conf.yaml
                path: flink-conf.yaml
`;

const members = (count: number) =>
  times(
    count,
    (index) =>
      `          field${index}:\n            description: What Flink does with field ${index}.\n            type: string\n`,
  );

export const schema = (count: number) =>
  `apiVersion: apiextensions.k8s.io/v1\nkind: CustomResourceDefinition\nmetadata:\n  name: flinkdeployments.flink.apache.org\nspec:\n  versions:\n    - schema:\n        properties:\n${members(count)}`;

function chart(index: number): Tree {
  const body =
    "    jobmanager.heap.size: 1024m\n    taskmanager.heap.mb: {{ .Values.workerMb }}\n{{ .Values.extra | indent 4 }}\n";
  return {
    "Chart.yaml": `apiVersion: v2\nname: job-${index}\nversion: 0.1.0\n`,
    "values.yaml": `workerMb: ${2048 + index}\nextra: |\n  state.backend: rocksdb\n`,
    "templates/settings.yaml": configMap("{{ .Release.Name }}", body),
    "templates/workers.yaml": deployment("workers", "{{ .Release.Name }}"),
  };
}

function manifests(index: number): Tree {
  return {
    "settings.yaml": configMap("flink-config", legacy(index, "    ")),
    "workers.yaml": deployment("workers", "flink-config"),
  };
}

function composed(index: number): Tree {
  const compose =
    "services:\n  worker:\n    image: flink:1.9\n    command: taskmanager\n    volumes:\n      - ./conf/flink-conf.yaml:/opt/flink/conf/flink-conf.yaml\n";
  return { "conf/flink-conf.yaml": legacy(index), "compose.yaml": compose };
}

/** Charts, manifests and Compose files by turns: 8 files for every 3. */
export function writeDeployments(root: string, count: number): void {
  for (let index = 0; index < count; index++)
    writeTree(join(root, `deploy/job-${index}`), ([chart, manifests, composed][index % 3] ?? chart)(index));
}

const source = (index: number) =>
  `package org.example.job${index};\n\nimport org.apache.flink.streaming.api.datastream.DataStream;\n\n/** A Flink job. */\npublic class Job${index} {\n${times(20 + (index % 60), (line) => `    private final DataStream<Event> stream${line} = events.filter(event -> event.size() > ${line});\n`)}}\n`;

/** One file in sixty is Flink's. The rest are sources, scripts and other YAML that name Flink, and a few large schemas. */
export function writeMonorepo(root: string, files: number): void {
  writeDeployments(root, Math.round(((files / 60) * 3) / 8));
  for (let index = 0; index < (files * 59) / 60; index++) {
    const folder = `services/service-${Math.floor(index / 200)}/part-${Math.floor(index / 10) % 20}`;
    const tree =
      index % 2000 === 0
        ? { [`crd-${index}.yaml`]: schema(6000) }
        : index % 20 === 1
          ? {
              [`build-${index}.sh`]: `#!/bin/sh\n# Builds the Flink jobs.\n${times(30, (line) => `mvn -pl flink-job-${line} package && cp target/job-${line}.jar "$OUT"\n`)}`,
            }
          : index % 20 === 2
            ? {
                [`service-${index}.yaml`]: `apiVersion: v1\nkind: Service\nmetadata:\n  name: flink-jobmanager-${index}\nspec:\n  ports:\n${times(20, (port) => `    - name: port-${port}\n      port: ${8000 + port}\n`)}`,
              }
            : { [`Job${index}.java`]: source(index) };
    writeTree(join(root, folder), tree);
  }
}

const own = (index: number) => `app.topic-${index}.name`;

/** For each kind of input: its files at a size, and the smaller of the two sizes that are compared. */
export const GROWING: Record<string, [size: number, tree: (size: number) => Tree]> = {
  "flink-conf.yaml, converted": [
    5000,
    (size) => ({ "flink-conf.yaml": legacy(0) + times(size, (index) => `${own(index)}: a: ${index}\n`) }),
  ],
  "config.yaml, one wide mapping": [
    3000,
    (size) => ({
      "config.yaml": `taskmanager:\n  heap:\n    size: 2g\napp:\n${times(size, (index) => `  topic-${index}: t\n`)}`,
    }),
  ],
  "a ConfigMap, converted": [
    5000,
    (size) => ({ "map.yaml": configMap("c", legacy(0, "    ") + times(size, (index) => `    ${own(index)}: t\n`)) }),
  ],
  "a manifest of many documents": [
    100,
    (size) => ({
      "all.yaml": times(
        size,
        (index) => `---\n${configMap(`c${index}`, legacy(index, "    "))}---\n${deployment(`d${index}`, `c${index}`)}`,
      ),
    }),
  ],
  "a Compose file": [
    200,
    (size) => ({
      "compose.yaml": `services:\n${times(size, (index) => `  worker-${index}:\n    image: flink:1.9\n    command: taskmanager -Dtaskmanager.heap.size=${2048 + index}m\n`)}`,
    }),
  ],
  "a template": [
    3000,
    (size) => ({
      "flink-conf.yaml.j2":
        legacy(0) + times(size, (index) => `{% if t${index} %}\n${own(index)}: {{ t${index} }}\n{% endif %}\n`),
    }),
  ],
  "a script": [
    300,
    (size) => ({
      "run.sh": times(
        size,
        (index) => `flink run -t yarn-application -Dtaskmanager.heap.size=${2048 + index}m job-${index}.jar\n`,
      ),
    }),
  ],
  "a Dockerfile": [
    200,
    (size) => ({
      Dockerfile: `FROM flink:1.16\n${times(size, (index) => `RUN echo "taskmanager.numberOfTaskSlots: ${index + 1}" >> /opt/flink/conf/flink-conf.yaml\n`)}`,
    }),
  ],
  SQL: [
    3000,
    (size) => ({
      "job.sql": `SET 'state.backend' = 'filesystem';\n${times(size, (index) => `SET '${own(index)}' = 't';\nINSERT INTO a SELECT ${index} FROM b;\n`)}`,
    }),
  ],
  XML: [
    3000,
    (size) => ({
      "flink-site.xml": `<configuration>\n${times(size, (index) => `<property><name>${index ? own(index) : "taskmanager.heap.size"}</name><value>2g</value></property>\n`)}</configuration>\n`,
    }),
  ],
  Terraform: [
    3000,
    (size) => ({
      "main.tf": `locals {\n  flink = {\n    "state.backend" = "filesystem"\n${times(size, (index) => `    "${own(index)}" = "t"\n`)}  }\n}\n`,
    }),
  ],
  "a schema, beside one file": [6000, (size) => ({ "crd.yaml": schema(size), "flink-conf.yaml": legacy(0) })],
  "files linked to one ConfigMap": [
    200,
    (size) => ({
      "map.yaml": configMap("c", legacy(0, "    ")),
      ...Object.fromEntries(
        Array.from({ length: size }, (_, index) => [`d-${index}.yaml`, deployment(`d${index}`, "c")]),
      ),
    }),
  ],
};
