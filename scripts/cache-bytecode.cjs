// Runs the command with the given arguments, and keeps the bytecode of all that it used.
const { writeFileSync } = require("node:fs");
const { script, cache } = require("../bin/flink-migrate.cjs");

writeFileSync(cache, script.createCachedData());
