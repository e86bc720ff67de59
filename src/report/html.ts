// One self-contained page: the fleet as a table, and each file's bars, findings and diff beneath its row.
import { countOf } from "../findings.js";
import { PROCESS_NAME } from "../flink/keys.js";
import { heapOf, isLegacyTaskManager, isRefusal, type Memory } from "../flink/memory.js";
import { showSize, toMiB } from "../flink/sizes.js";
import { type ConfigResult, STATUSES } from "../result.js";
import {
  breakdownOf,
  COMPONENT_LABELS,
  COMPONENTS,
  comparisonTables,
  describeDefaults,
  describeInferences,
  describeSettings,
  otherChanges,
  type Table,
} from "./comparison.js";
import { diffLines } from "./diff.js";
import { type FileReport, findingsOf, verdictOf } from "./file-report.js";
import { SCRIPT, STYLE } from "./html-page.js";
import type { ReportContext, Reporter } from "./report.js";
import { describeLoss, describeMemory, headline, percentChange, type Summary } from "./summary.js";
import { printable } from "./terminal.js";

const LABELS = { ...COMPONENT_LABELS, inHeap: "Managed, within the heap" };
const DIFF_CLASS: Record<string, string> = { "-": "removed", "+": "added", "@": "soft" };

const text = (raw: string) => printable(raw).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

function segments(memory: Memory | null): [keyof typeof LABELS, number][] {
  const parts = breakdownOf(memory);
  const inHeap = isLegacyTaskManager(memory) ? Math.min(memory.managedOnHeap, memory.jvmHeap) : 0;
  const all = COMPONENTS.map((name): [keyof typeof LABELS, number] =>
    name === "managed" && inHeap > 0 ? ["inHeap", inHeap] : [name, (parts[name] ?? 0) - (name === "heap" ? inHeap : 0)],
  );
  return all.filter(([, bytes]) => bytes > 0);
}

/** Stacked bars on one scale. */
function bars(memories: readonly (Memory | null)[]): string[] {
  const stacks = memories.map(segments);
  const scale = Math.max(1, ...stacks.map((stack) => stack.reduce((sum, [, bytes]) => sum + bytes, 0)));
  return stacks.map((stack, index) => {
    if (stack.length === 0)
      return isRefusal(memories[index]) ? '<div class="error">fails</div>' : '<div class="soft">unknown</div>';
    const pieces = stack.map(
      ([name, bytes]) =>
        `<i class="${name}" style="width:${((bytes / scale) * 100).toFixed(1)}%" title="${LABELS[name]} ${showSize(bytes)}"></i>`,
    );
    return `<div class="bar">${pieces.join("")}</div>`;
  });
}

function processPanel(config: ConfigResult, { process, header, rows }: Table): string {
  const { from, before, unmigrated, after } = config[process];
  const labels = [from ? `Flink ${from}` : "Before", "If left as is", "Migrated"];
  const cells = (tag: string, row: string[]) =>
    `<tr>${row.map((cell) => `<${tag}>${text(cell)}</${tag}>`).join("")}</tr>`;
  const stacks = bars([before, unmigrated, after]).map((bar, index) => `<span>${labels[index]}</span>${bar}`);
  return `<div><h3>${PROCESS_NAME[process]}</h3><div class="bars">${stacks.join("")}</div>
<table class="sizes">${cells("th", ["MiB", ...header.slice(1)])}${rows.map((row) => cells("td", row)).join("")}</table></div>`;
}

function configDetail(config: ConfigResult): string {
  const panels = comparisonTables(config).map((table) => processPanel(config, table));
  const findings = config.findings.map(
    ({ severity, id, line, message }) =>
      `<li><b class="${severity}">${severity} ${id}</b> (line ${line}) ${text(message)}</li>`,
  );
  const others = otherChanges(config);
  return [
    config.to
      ? `<p><b>${text(config.kind)}</b>: ${text(describeSettings(config))}. <span class="soft">${text(describeInferences(config))}</span></p>`
      : "",
    `<div class="processes">${panels.join("")}</div><ul>${findings.join("")}</ul>`,
    others.length > 0 ? `<p>Other options: ${text(others.join("; "))}.</p>` : "",
    ...describeDefaults(config).map((change) => `<p class="soft">Changed default ${text(change)}</p>`),
  ].join("");
}

function fileRows(file: FileReport, open: boolean): string {
  const findings = findingsOf(file);
  const [errors = 0, warnings = 0] = ["error", "warning"].map(
    (severity) => findings.filter((item) => item.severity === severity).length,
  );
  const config = file.configs.find(({ taskManager }) => taskManager.after) ?? file.configs[0];
  const { before = null, after = null } = config?.taskManager ?? {};
  const [had, has] = [heapOf(before), heapOf(after)];
  const heap = had && has ? `${toMiB(had)} → ${toMiB(has)} (${percentChange(had, has)})` : "";
  const counts = [
    errors > 0 && `<span class="error">${countOf(errors, "error")}</span>`,
    warnings > 0 && `<span class="warning">${countOf(warnings, "warning")}</span>`,
  ];
  const search = [file.path, file.group ?? "", config?.deployment ?? "", ...new Set(findings.map(({ id }) => id))]
    .join(" ")
    .toLowerCase();
  const diff = diffLines(file, 2).map(
    (line) => `<span class="${DIFF_CLASS[line[0] ?? ""] ?? ""}">${text(line)}</span>`,
  );
  const linked =
    file.group === undefined
      ? ""
      : `<div class="soft">${file.group === file.path ? "first of a linked group" : `with ${text(file.group)}`}</div>`;
  return `<tbody data-status="${file.status}" data-search="${text(search)}"><tr class="file">
<td class="path"><button aria-expanded="${open}">${text(file.path)}</button>${linked}</td>
<td class="${file.status}" data-sort="${STATUSES.indexOf(file.status)}">${file.status}</td><td>${config?.deployment ?? ""}</td>
<td data-sort="${-(errors * 1000 + warnings)}">${counts.filter(Boolean).join(", ")}</td>
<td class="number" data-sort="${had && has ? has - had : 0}">${heap}</td><td>${heap ? bars([before, after]).join("") : ""}</td></tr>
<tr class="detail"${open ? "" : " hidden"}><td colspan="6"><h2 class="${file.status}">${verdictOf(file)}</h2>${file.configs.map(configDetail).join("")}
${file.renamedTo ? `<p>Renamed to ${text(file.renamedTo)}.</p>` : ""}${diff.length > 0 ? `<pre>${diff.join("\n")}</pre>` : ""}</td></tr></tbody>\n`;
}

function head(summary: Summary): string {
  const panel = (title: string, rows: string[], style: string) =>
    rows.length > 0 ? `<section class="${style}"><h2>${title}</h2><div>${rows.join("")}</div></section>` : "";
  const groups = summary.findings
    .filter(({ severity }) => severity !== "info")
    .map(
      ({ id, severity, files }) =>
        `<p><span class="${severity}">${severity} ${id}</span><span class="number">${countOf(files, "file")}</span></p>`,
    );
  const losses = summary.heapLosses.map(
    (loss) => `<p><span>${text(loss.path)}</span><span class="number">${describeLoss(loss)}</span></p>`,
  );
  const columns = [
    ["File", 31],
    ["Status", 9],
    ["Deployment", 10],
    ["Findings", 14],
    ["TaskManager heap (MiB)", 18],
  ] as const;
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>flink-migrate: ${headline(summary)}</title><style>${STYLE}</style></head><body>
<h1>${headline(summary)}</h1><p class="soft">${describeMemory(summary) ?? ""}</p><div class="overview">
${panel("Needs attention", groups, "attention")}${panel("Largest heap losses", losses, "losses")}
</div><div class="controls"><input id="search" type="search" aria-label="Filter" placeholder="Filter by path, deployment or finding">
<select id="status" aria-label="Status"><option value="">Any status</option>${STATUSES.map((status) => `<option>${status}</option>`).join("")}</select>
<span id="count" class="soft" role="status"></span></div>
<div class="legend soft">${Object.entries(LABELS)
    .map(([name, label]) => `<span><i class="${name}"></i>${label}</span>`)
    .join("")}</div>
<div class="scroll"><table id="fleet"><thead><tr>${columns.map(([name, width]) => `<th style="width:${width}%"${name.includes("MiB") ? ' class="number"' : ""}><button>${name}</button></th>`).join("")}<th>Before, after</th></tr></thead>\n`;
}

export function htmlReporter({ out, single }: ReportContext): Reporter {
  /** As bytes, which hold on to no part of a file's text. What needs attention comes first. */
  const rows = new Map(STATUSES.map((status) => [status, [] as Buffer[]]));
  return {
    group(files) {
      const worst = STATUSES.find((status) => files.some((file) => file.status === status));
      for (const file of files) rows.get(worst ?? file.status)?.push(Buffer.from(fileRows(file, single)));
    },
    end(summary) {
      out.write(head(summary));
      for (const row of [...rows.values()].flat()) out.write(row);
      out.write(`</table></div><script>{${SCRIPT}}</script></body></html>\n`);
    },
  };
}
