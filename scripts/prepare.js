// Builds the package for npm. For a global install from git, which is how pre-commit installs a hook, npm runs this
// without having installed the development dependencies.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const npm = (command) => execSync(`npm ${command} --global=false --location=project --prefix=.`, { stdio: "inherit" });

if (!existsSync("node_modules/esbuild")) npm("ci --include=dev --ignore-scripts --no-audit --no-fund");
npm("run build");
