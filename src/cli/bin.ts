#!/usr/bin/env node
import { main } from "./main.ts";

// A reader such as `head` may close the pipe early.
process.stdout.on("error", () => {});
const code = await main(process.argv.slice(2));
// A config file may have left a timer or a socket open, so the process is ended once its output is out.
process.stdout.write("", () => process.stderr.write("", () => process.exit(code)));
