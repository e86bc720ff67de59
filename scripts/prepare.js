// Builds the package for npm. For a global install from git, which is how pre-commit installs a hook, npm runs this
// without having installed the development dependencies.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { basename } from "node:path";

const npm = (command) => execSync(`npm ${command} --global=false --location=project --prefix=.`, { stdio: "inherit" });

const { npm_config_global: everywhere, npm_config_install_links: copies } = process.env;
// Otherwise npm reports success, and leaves a link to a clone that it has deleted.
if (everywhere === "true" && copies !== "true" && basename(process.cwd()).startsWith("git-clone")) {
  console.error("To install flink-migrate globally from git, pass --install-links to npm.");
  process.exit(1);
}
if (!existsSync("node_modules/esbuild")) npm("ci --include=dev --ignore-scripts --no-audit --no-fund");
npm("run build");
