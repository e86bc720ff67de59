// CHROMIUM names the browser if it is not on the path.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll } from "vitest";

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((place) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(place, name)))
    .find(existsSync);

if (!executablePath) throw new Error("Install Chromium, or set CHROMIUM to its path.");
export const browser = await chromium.launch({ executablePath });
afterAll(() => browser.close());
