// The baseline for a log: reads a file as text, a piece at a time.
require("node:fs").createReadStream(process.argv[2], "utf8").resume();
