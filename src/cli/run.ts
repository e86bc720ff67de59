// The command line: arguments in, exit code out.
import { resolve } from "node:path";
import { Command, CommanderError, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { FINDINGS } from "../findings.js";
import { readNamedFile } from "../fleet/settings-file.js";
import { DEPLOYMENTS } from "../flink/deployments.js";
import { JAVAS } from "../flink/java-runtime.js";
import { NEWEST } from "../flink/versions.js";
import { FORMATS } from "../report/formats.js";
import { renderRules } from "../report/rules-text.js";
import { printable } from "../report/terminal.js";
import { RULES, rulesNamed } from "../rules/table.js";
import { type Settings, SettingsError, STRATEGIES, WORKLOADS } from "../settings.js";
import { SYNTAXES } from "../sources/source.js";
import { type ExplainFlags, explainCommand } from "./explain-command.js";
import { EXIT, type Host, layoutOf, UsageError } from "./host.js";
import { type MigrateFlags, migrateCommand } from "./migrate-command.js";

const collect = (value: string, earlier: string[] = []) => [...earlier, value];
const oneOf = (flags: string, help: string, choices: readonly string[]) => new Option(flags, help).choices(choices);

const EXAMPLES = `
Examples:
  flink-migrate conf.yaml --deployment yarn          show the migration
  flink-migrate conf.yaml --deployment yarn --write  apply it
  flink-migrate . --check                            fail on legacy keys
  flink-migrate explain conf.yaml --to 1.20          show one version's memory

Exit codes: 0 done, 1 a configuration needs attention, 2 wrong usage or a path
that cannot be read or written.`;

function addSharedOptions(command: Command, formats: readonly string[]): Command {
  return command
    .addOption(oneOf("--deployment <kind>", "how Flink is deployed", DEPLOYMENTS))
    .addOption(oneOf("--workload <kind>", "what the jobs need managed memory for", WORKLOADS))
    .addOption(oneOf("--java <version>", "the Java that the target runs on (default: inferred)", JAVAS))
    .option("--base <file>", "the configuration that overlays are applied on")
    .addOption(oneOf("--syntax <name>", "how to read a file, where its name does not say", SYNTAXES))
    .option("--silence <ids>", "findings to leave out (repeatable, or with commas)", (ids, earlier: string[] = []) => [
      ...earlier,
      ...ids.split(","),
    ])
    .addOption(
      oneOf("--fail-on <severity>", "the least severe finding that exits with 1", ["error", "warning"]).default(
        "error",
      ),
    )
    .addOption(oneOf("--format <name>", "the report's format", formats).default("text"))
    .option("--settings <file>", "use this in place of the nearest .flink-migrate.yaml")
    .option("--no-settings", "use no settings file");
}

/** The flags that are the library's settings. `--base` names a file, and the library takes its text. */
function settingsOf(flags: Settings, { fs, cwd }: Host): Settings {
  const { deployment, from, to, java, strategy, workload, set, silence } = flags;
  const { allOptions, memoryOnly, configYaml, bump, syntax } = flags;
  const base =
    flags.base === undefined ? undefined : readNamedFile(fs, `--base ${flags.base}`, resolve(cwd, flags.base));
  return {
    deployment,
    from,
    to,
    java,
    strategy,
    workload,
    set,
    silence,
    allOptions,
    memoryOnly,
    configYaml,
    bump,
    syntax,
    base,
  };
}

function rulesCommand(name: string | undefined, format: string, host: Host): number {
  const { color, width } = layoutOf(host.stdout, host.env);
  const text = renderRules(name, color, width);
  if (text === undefined)
    throw new UsageError(
      `"${name}" is not a rule, a finding or a Flink key. "flink-migrate rules" lists the first two.`,
    );
  const rules = name === undefined ? RULES : rulesNamed(name);
  const findings = Object.entries(FINDINGS).flatMap(([id, [severity, meaning]]) =>
    name === undefined || id === name ? [{ id, severity, meaning }] : [],
  );
  host.stdout.write(format === "json" ? `${JSON.stringify({ schemaVersion: 1, rules, findings }, null, 2)}\n` : text);
  return EXIT.done;
}

function program(host: Host, finish: (code: number) => void): Command {
  const root = new Command("flink-migrate")
    .description(
      "Rewrites Apache Flink configurations for the current memory model. Without --write, --output or --out-dir it changes nothing.",
    )
    .exitOverride()
    .enablePositionalOptions()
    .configureOutput({
      writeOut: (text) => host.stdout.write(text),
      writeErr: (text) => host.stderr.write(text),
      getOutHelpWidth: () => layoutOf(host.stdout, host.env).width,
    })
    .argument("[paths...]", "files, folders or globs; - is standard input")
    .option("--from <version>", "the Flink that runs it now (default: inferred)")
    .option("--to <version>", `1.10 to ${NEWEST} (default: 1.20, or 1.13 on Mesos)`)
    .addOption(oneOf("--strategy <name>", "what to hold constant (default: keep-total)", STRATEGIES))
    .option("--set <key=value>", "a sample for a placeholder, or a setting from outside the file (repeatable)", collect)
    .option("--all-options", "also update deprecated options on a 1.x target")
    .option("--memory-only", "leave all other options alone")
    .option("--config-yaml", "convert to config.yaml on 1.19 or 1.20")
    .option("--bump", "also set official images, flinkVersion and container limits")
    .addOption(new Option("--write", "rewrite the files in place").conflicts(["output", "outDir"]))
    .addOption(new Option("--output <file>", "write one file's result here; - is standard output").conflicts("outDir"))
    .option("--out-dir <folder>", "write the results under this folder")
    .addOption(
      new Option("--check", "exit with 1 while edits or blocking findings remain").conflicts([
        "write",
        "output",
        "outDir",
      ]),
    )
    .option("--exclude <pattern>", "leave out paths, as .gitignore does (repeatable)", collect)
    .option("--details", "show every file of a fleet in full");
  addSharedOptions(root, Object.keys(FORMATS))
    .version(manifest.version)
    .addHelpText("after", EXAMPLES)
    .action((paths: string[], flags: Settings & MigrateFlags) =>
      finish(migrateCommand(paths, settingsOf(flags, host), flags, host, manifest.version)),
    );

  const explain = root
    .command("explain")
    .description("show one configuration's memory on one version")
    .argument("[path]", "a file; - is standard input")
    .option("--to <version>", `1.0 to ${NEWEST} (default: 1.20)`)
    .option("--set <key=value>", "a setting on top of the file's (repeatable)", collect);
  addSharedOptions(explain, ["text", "json"]).action((path: string | undefined, flags: Settings & ExplainFlags) =>
    finish(explainCommand(path, settingsOf({ ...root.opts(), ...flags }, host), flags, host)),
  );

  root
    .command("rules")
    .description("list the rules, or describe a rule, a finding or a key")
    .argument("[name]")
    .addOption(oneOf("--format <name>", "the format", ["text", "json"]).default("text"))
    .action((name: string | undefined, flags: { format: string }) => finish(rulesCommand(name, flags.format, host)));
  return root;
}

export function run(argv: readonly string[], host: Host): number {
  let exitCode: number = EXIT.done;
  try {
    program(host, (code) => {
      exitCode = code;
    }).parse(argv, { from: "user" });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
    const expected = error instanceof UsageError || error instanceof SettingsError;
    const message = error instanceof Error ? error.message : String(error);
    host.stderr.write(`error: ${printable(expected ? message : `flink-migrate stopped: ${message}`)}\n`);
    return EXIT.usage;
  }
}
