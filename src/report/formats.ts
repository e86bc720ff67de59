import { githubReporter } from "./github.js";
import { htmlReporter } from "./html.js";
import { jsonReporter } from "./json.js";
import { markdownReporter } from "./markdown.js";
import { patchReporter } from "./patch.js";
import type { ReportContext, Reporter } from "./report.js";
import { sarifReporter } from "./sarif.js";
import { textReporter } from "./text.js";

export const FORMATS = {
  text: textReporter,
  json: jsonReporter,
  markdown: markdownReporter,
  patch: patchReporter,
  sarif: sarifReporter,
  github: githubReporter,
  html: htmlReporter,
} satisfies Record<string, (context: ReportContext) => Reporter>;

export type Format = keyof typeof FORMATS;
