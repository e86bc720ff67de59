// Whatever goes wrong, each file is wholly old or wholly new, and running again finishes the job.
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder, machine, NEW, OLD, shell, unwrapped } from "./helpers.js";

const WRITE = ". --deployment yarn --write";
const failure = (code) => Object.assign(new Error(code), { code });
const BEFORE = { "a/flink-conf.yaml": OLD, "b/flink-conf.yaml": OLD };
const RUNS = [
  ["a rewrite", WRITE, { "a/flink-conf.yaml": NEW, "b/flink-conf.yaml": NEW }],
  ["a conversion", `${WRITE} --to 2.0 --java 11`, { "a/config.yaml": NEW, "b/config.yaml": NEW }],
];

describe.each(RUNS)("%s", (_, args, after) => {
  test("keeps mode and owner", () => {
    const { fs, cli, files } = machine(BEFORE);
    fs.chmodSync("/repo/a/flink-conf.yaml", 0o606);
    fs.chownSync("/repo/a/flink-conf.yaml", 1234, 5678);
    cli(args);
    expect(files()).toEqual(after);
    const { mode, uid, gid } = fs.statSync(`/repo/${Object.keys(after)[0]}`);
    expect([mode & 0o7777, uid, gid]).toEqual([0o606, 1234, 5678]);
  });

  test.each([
    [
      "the disk is full",
      (fs) => ({
        writeFileSync(fd, bytes) {
          fs.writeSync(fd, bytes.subarray(0, 10));
          throw failure("ENOSPC");
        },
      }),
    ],
    [
      "the disk is full",
      () => ({
        fsyncSync() {
          throw failure("ENOSPC");
        },
      }),
    ],
    [
      "permission was denied",
      (fs) => ({
        openSync(path, flags, mode) {
          if (flags !== "r") throw failure("EACCES");
          return fs.openSync(path, flags, mode);
        },
      }),
    ],
  ])("loses nothing when %s (%#)", (cause, faults) => {
    const { fs, cli, files } = machine(BEFORE);
    const { code, out } = cli(args, { calls: faults(fs) });
    expect([code, unwrapped(out), files()]).toEqual([2, expect.stringContaining(cause), BEFORE]);
    expect([cli(args).code, files()]).toEqual([0, after]);
  });

  test("is refused for a file that changed since it was read", () => {
    const { fs, cli, files } = machine({ "a/flink-conf.yaml": OLD });
    const theirs = `${OLD}rest.port: 1\n`;
    const { code, out } = cli(args, {
      calls: { fsyncSync: () => fs.writeFileSync("/repo/a/flink-conf.yaml", theirs) },
    });
    expect([code, unwrapped(out)]).toEqual([2, expect.stringContaining("changed after it was read")]);
    expect(files()).toEqual({ "a/flink-conf.yaml": theirs });
  });

  test("survives a kill before any call to the file system, and in the middle of a write", () => {
    let killed = true;
    let limit = 0;
    for (; killed; limit++) {
      const { fs, cli, files } = machine(BEFORE);
      let count = 0;
      // A killed process tidies nothing up, so every later call fails too.
      const mortal =
        (name) =>
        (...given) => {
          if (count === limit && name === "writeFileSync") fs.writeSync(given[0], given[1].subarray(0, 10));
          if (count++ >= limit) throw failure("EKILLED");
          return fs[name](...given);
        };
      const names = Object.keys(fs).filter((name) => name.endsWith("Sync"));
      cli(args, { pid: 99, calls: Object.fromEntries(names.map((name) => [name, mortal(name)])) });
      killed = count > limit;

      for (const place of ["a", "b"]) {
        const left = [files()[`${place}/flink-conf.yaml`], files()[`${place}/config.yaml`]].filter(Boolean);
        expect([[OLD], [NEW], [OLD, NEW]]).toContainEqual(left);
      }
      expect([cli(args).code, files()]).toEqual([0, after]);
    }
    expect(limit).toBeGreaterThan(30);
  });
});

test("a conversion never overwrites a config.yaml, even one that appears during the run", () => {
  const theirs = "rest.port: 1\n";
  const existing = machine({ "flink-conf.yaml": OLD, "config.yaml": theirs });
  const args = "flink-conf.yaml --deployment yarn --write --to 2.0 --java 11";
  expect(existing.cli(args)).toMatchObject({ code: 1, out: expect.stringContaining("config-yaml-exists") });

  const racing = machine({ "flink-conf.yaml": OLD });
  const fsyncSync = () => racing.fs.writeFileSync("/repo/config.yaml", theirs);
  expect(racing.cli(args, { calls: { fsyncSync } }).code).toBe(2);
  for (const { files } of [existing, racing])
    expect(files()).toEqual({ "flink-conf.yaml": OLD, "config.yaml": theirs });
});

test("a file whose owner cannot be kept is not replaced", () => {
  const { fs, cli, files } = machine({ "flink-conf.yaml": OLD });
  fs.chownSync("/repo/flink-conf.yaml", 1234, 5678);
  const fchownSync = () => {
    throw failure("EPERM");
  };
  expect([cli(WRITE, { calls: { fchownSync } }).code, files()]).toEqual([2, { "flink-conf.yaml": OLD }]);
});

test("the temporary file of a run that is still going is left alone", () => {
  const { cli, files } = machine({ "flink-conf.yaml": OLD, ".flink-migrate-1.tmp": "half" });
  cli(WRITE);
  expect(files()).toEqual({ "flink-conf.yaml": NEW, ".flink-migrate-1.tmp": "half" });
});

test("on a real disk, a write goes through a link and keeps the mode; a conversion of a link is refused", () => {
  const root = folder({ "real.yaml": OLD });
  chmodSync(join(root, "real.yaml"), 0o604);
  symlinkSync("real.yaml", join(root, "flink-conf.yaml"));
  expect(shell("flink-migrate flink-conf.yaml --deployment yarn --write --to 2.0 --java 11", root).code).toBe(1);
  expect(shell("flink-migrate flink-conf.yaml --deployment yarn --write", root).code).toBe(0);
  expect(lstatSync(join(root, "flink-conf.yaml")).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(root, "real.yaml"), "utf8")).toBe(NEW);
  expect(statSync(join(root, "real.yaml")).mode & 0o777).toBe(0o604);
});
