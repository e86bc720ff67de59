// The command line: arguments in, exit code out.
import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { FINDINGS } from "../findings.js";
import { SYMPTOMS, symptomsNamed } from "../logs/symptoms.js";
import { printable } from "../report/printable.js";
import { renderRules } from "../report/rules-text.js";
import { RULES, rulesNamed } from "../rules/table.js";
import { SettingsError } from "../settings.js";
import { type DiagnoseFlags, diagnoseCommand } from "./diagnose-command.js";
import { type ExplainFlags, explainCommand } from "./explain-command.js";
import { EXIT, type Host, layoutOf, UsageError } from "./host.js";
import { type MigrateFlags, migrateCommand } from "./migrate-command.js";
import {
  diagnoseOptions,
  explainOptions,
  type Flags,
  migrateOptions,
  oneOf,
  settingsOf,
  withOptions,
} from "./options.js";

const EXAMPLES = `
Examples:
  flink-migrate conf.yaml --deployment yarn          show one file's migration
  flink-migrate conf.yaml --deployment yarn --write  apply it
  flink-migrate . --to 2.3 --write                   migrate a repository
  flink-migrate . --check                            fail while work remains
  flink-migrate diagnose taskmanager.log             find the cause of an error
  flink-migrate explain conf.yaml --to 1.20          show one version's memory

Exit codes: 0 done, 1 a configuration needs attention, 2 wrong usage or a path
that cannot be read or written.`;

function rulesCommand(name: string | undefined, format: string, host: Host): number {
  const { color, width } = layoutOf(host.stdout, host.env);
  const text = renderRules(name, color, width);
  if (text === undefined)
    throw new UsageError(
      `"${name}" is not a rule, a finding, a known error or a Flink key. "flink-migrate rules" lists the first three.`,
    );
  const rules = name === undefined ? RULES : rulesNamed(name);
  const findings = Object.entries(FINDINGS).flatMap(([id, [severity, meaning]]) =>
    name === undefined || id === name ? [{ id, severity, meaning }] : [],
  );
  const symptoms = (name === undefined ? SYMPTOMS : symptomsNamed(name)).map(({ id, example, cure }) => ({
    id,
    example,
    cure,
  }));
  host.stdout.write(
    format === "json" ? `${JSON.stringify({ schemaVersion: 1, rules, findings, symptoms }, null, 2)}\n` : text,
  );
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
    .version(manifest.version)
    .addHelpText("after", EXAMPLES)
    .action((paths: string[], flags: Flags & MigrateFlags) =>
      finish(migrateCommand(paths, settingsOf(flags, host), flags, host, manifest.version)),
    );
  withOptions(root, migrateOptions());

  const diagnose = root
    .command("diagnose")
    .description("find the cause of an error in a log, and settings that cure it")
    .argument("[logs...]", "logs, plain or .gz; - is standard input");
  withOptions(diagnose, diagnoseOptions()).action((paths: string[], flags: Flags & DiagnoseFlags) =>
    finish(diagnoseCommand(paths, settingsOf({ ...root.opts(), ...flags }, host), flags, host)),
  );

  const explain = root
    .command("explain")
    .description("show one configuration's memory on one version")
    .argument("[path]", "a file, a start-up log or a saved /jobmanager/config; - is standard input");
  withOptions(explain, explainOptions()).action((path: string | undefined, flags: Flags & ExplainFlags) =>
    finish(explainCommand(path, settingsOf({ ...root.opts(), ...flags }, host), flags, host)),
  );

  root
    .command("rules")
    .description("list the rules, or describe a rule, a finding, a key or an error")
    .argument("[name...]")
    .addOption(oneOf("--format <name>", "the format", ["text", "json"]).default("text"))
    .action((words: string[], flags: { format: string }) =>
      finish(rulesCommand(words.join(" ") || undefined, flags.format, host)),
    );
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
