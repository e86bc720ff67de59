// npm run docs: brings the generated parts of every page up to date.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PAGES, ROOT, regenerated } from "./generated-docs.js";

for (const page of PAGES) writeFileSync(join(ROOT, page), regenerated(page));
