#!/usr/bin/env node
// Compiling the bundle takes longer than migrating a file, so the build keeps V8's bytecode beside it.
const { existsSync, readFileSync } = require("node:fs");
const { Script } = require("node:vm");

const filename = `${__dirname}/../dist/cli.script`;
// Under any other Node there is no such file, and the bundle is compiled as usual.
const cache = `${filename}.${process.version}-${process.platform}-${process.arch}.cache`;
const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
const start = () => script.runInThisContext()(require, require);
module.exports = { cache, script, start };
start();
