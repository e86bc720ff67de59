// Against answers recorded from Flink itself.
import { describe, expect, test } from "vitest";
import { flinkConf } from "../conformance/configurations.js";
import { resolve } from "../src/index.js";
import { MIB, migrated, reading, reference } from "./helpers.js";

describe.each([
  ["legacy-model", 384],
  ["current-model", 1300],
])("%s", (name, count) => {
  test("resolve gives every recorded size, and refuses what Flink refuses", () => {
    const all = reference(name);
    expect(all).toHaveLength(count);
    for (const line of all) {
      const ours = resolve(line.options, line);
      for (const process of ["taskManager", "jobManager"].filter((recorded) => line[recorded])) {
        const expected = line[process].error ? { error: expect.any(String) } : line[process];
        expect(ours[process], JSON.stringify(line)).toMatchObject(expected);
      }
    }
  });
});

describe("syntax", () => {
  test.each(reference("syntax"))("$syntax: $about", ({ text, syntax, options, error }) => {
    const ours = reading(text, syntax);
    if (error) expect(ours.findings.map(({ id }) => id)).toContain("unreadable");
    // Flink takes a byte-order mark for part of the first key. We read past it, and warn.
    else expect(ours.options).toEqual(JSON.parse(JSON.stringify(options).replace("\ufeff", "")));
  });
});

describe.each(["standalone", "yarn"])("settings seen in public repositories, on %s", (deployment) => {
  test.each(reference("field-settings"))("set %# starts, or has an error to act on", ({ options }) => {
    const text = flinkConf(options);
    const { status, output, findings } = migrated(text, { deployment, path: "flink-conf.yaml" });
    if (status === "failed") {
      expect(output).toBe(text);
      for (const { line, message } of findings.filter(({ severity }) => severity === "error")) {
        expect(message).toContain(Object.keys(options)[line - 1]);
        expect(message).toMatch(/Write |You probably meant |To start it/);
      }
    } else if (status === "unverified") expect(text).toMatch(/\{\{|<%|\$/);
    else {
      const after = resolve(reading(output, "flink-conf.yaml").options, { deployment });
      expect(after.taskManager.taskHeap).toBeGreaterThanOrEqual(128 * MIB);
      expect(after.jobManager.jvmHeap).toBeGreaterThan(0);
    }
  });
});

describe.each(["heap", "rocksdb", "batch", "mixed"])("keep-sizes for %s", (workload) => {
  const valid = reference("legacy-model").filter(({ taskManager }) => taskManager && !taskManager.error);

  test("keeps each size that Flink 1.9 gave, with at most 4 MiB more", () => {
    expect(valid.length).toBeGreaterThan(250);
    for (const { options, deployment, taskManager: had, jobManager } of valid) {
      const settings = { deployment, workload, strategy: "keep-sizes", path: "flink-conf.yaml" };
      const { status, output, config } = migrated(flinkConf(options), settings);
      const about = JSON.stringify({ options, deployment, output });
      expect(status, about).toBe("changed");
      const written = reading(output, "flink-conf.yaml").options;
      const has = resolve(written, { deployment, version: config.to });
      const keeps = (size, former, floor = 0) => {
        expect(size, about).toBeGreaterThanOrEqual(former);
        expect(size, about).toBeLessThanOrEqual(Math.max(former, floor) + 4 * MIB);
      };

      const offHeap = options["taskmanager.memory.off-heap"] === "true";
      const preallocated = options["taskmanager.memory.preallocate"] === "true";
      const taken = !offHeap && (preallocated || workload === "batch") ? had.managed : 0;
      const nativeRoom = had.cutoff + (offHeap && !preallocated ? had.managed : 0);
      const managed = { heap: 0, rocksdb: Math.max(nativeRoom, 0.4 * had.total) }[workload] ?? had.managed;
      keeps(has.taskManager.jvmHeap, had.jvmHeap - taken, 256 * MIB);
      keeps(has.taskManager.managed, managed, workload === "heap" ? 0 : 128 * MIB);
      keeps(has.taskManager.network, had.network);
      if (jobManager?.jvmHeap) keeps(has.jobManager.jvmHeap, jobManager.jvmHeap);

      const totals = Object.keys(written).filter((key) => /^taskmanager\.memory\.(process|flink)\.size$/.test(key));
      expect(totals, about).toHaveLength(1);
      expect((has.taskManager.totalProcess % MIB) * (has.taskManager.totalFlink % MIB), about).toBe(0);
    }
  });
});
