import { Console } from "node:console";
import { problemOf, toJson, UsageError, warn } from "./output.ts";
import { parse } from "./parse.ts";

/** Runs a command line, and gives its exit code. */
export async function main(argv: readonly string[]): Promise<number> {
  const json = argv.includes("--json");
  try {
    const invocation = parse(argv);
    if (!invocation) return 0;
    // What a config or a pipeline logs must not mix with a result that is piped somewhere.
    globalThis.console = new Console(process.stderr);
    const { command, args, flags } = invocation;
    const { loadOptions } = await import("./config.ts");
    const options = await loadOptions(flags);
    const { data, lines, problems = [] } = await (await command.load())(options, args, flags);
    process.stdout.write((json ? [toJson(data)] : lines).map((line) => `${line}\n`).join(""));
    for (const problem of problems) warn(problem);
    return problems.length > 0 ? 1 : 0;
  } catch (error) {
    if (json) process.stdout.write(`${toJson({ error: { message: problemOf(error) } })}\n`);
    warn(problemOf(error));
    return error instanceof UsageError ? 2 : 1;
  }
}
