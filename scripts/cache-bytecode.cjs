// Runs the command on common files, and keeps the bytecode of all that it used.
const { writeFileSync } = require("node:fs");

const FILES = ["examples/conf.yaml", "fixtures/legacy/old-yarn.yaml", "fixtures/legacy/flink-conf-production.yaml"];

process.argv.push(FILES[0], "--deployment", "yarn", "--no-settings");
const { cache, script, start } = require("../bin/flink-migrate.cjs");
for (const file of FILES.slice(1)) {
  process.argv[2] = file;
  start();
}
writeFileSync(cache, script.createCachedData());
