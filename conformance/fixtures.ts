// The fixtures. Each "# case: FLAGS" line of a file in fixtures/legacy is one case; a file with none has one, without flags.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { Settings } from "../src/settings.js";
import { ROOT } from "./cache.js";

export interface FixtureCase {
  name: string;
  file: string;
  text: string;
  settings: Settings;
  /** The expected output, and the expected result as JSON. */
  outputPath: string;
  resultPath: string;
}

function settingsOf(args: string[]): Settings {
  const text = { type: "string" } as const;
  const flag = { type: "boolean" } as const;
  const options = {
    deployment: text,
    from: text,
    to: text,
    java: text,
    strategy: text,
    workload: text,
    set: { ...text, multiple: true },
    "all-options": flag,
    "config-yaml": flag,
  } as const;
  const { "all-options": allOptions, "config-yaml": configYaml, ...rest } = parseArgs({ args, options }).values;
  return { ...rest, allOptions, configYaml } as Settings;
}

export function fixtureCases(): FixtureCase[] {
  return readdirSync(join(ROOT, "fixtures/legacy"))
    .sort()
    .flatMap((file) => {
      const text = readFileSync(join(ROOT, "fixtures/legacy", file), "utf8");
      const lines = [...text.matchAll(/^# case:(.*)/gm)].map(([, flags = ""]) => flags);
      return (lines.length > 0 ? lines : [""]).map((flags) => {
        const args = flags.split(" ").filter(Boolean);
        const slug =
          args
            .filter((arg) => !/^--(?:deployment|strategy|workload|to|set)$/.test(arg))
            .join("_")
            .replaceAll("--", "") || "default";
        const stem = join(ROOT, "fixtures/expected", file, slug);
        return {
          name: `${file} ${args.join(" ")}`.trim(),
          file,
          text,
          settings: { ...settingsOf(args), path: file },
          outputPath: `${stem}.out`,
          resultPath: `${stem}.json`,
        };
      });
    });
}
