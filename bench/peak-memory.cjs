// Preloaded into a run: reports its peak resident memory, in KiB, on standard error.
process.on("exit", () => require("node:fs").writeSync(2, String(process.resourceUsage().maxRSS)));
