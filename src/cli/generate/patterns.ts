import { toEs5 } from "../../codegen/regex/es5.ts";
import type { Pattern } from "../../codegen/regex/es5.ts";
import { regexData } from "../../modules/rewrite/regex-data.ts";
import type { Project } from "../../project/project.ts";
import { messageOf } from "../../support/errors.ts";
import { EMBEDDED_VERSION } from "../../ucd/embedded.ts";
import { warn } from "../output.ts";
import { textOf } from "./literal.ts";
import type { Exports } from "./run.ts";

/**
 * Each regular expression among the exports, for ES5. `\p{…}` and the flag `i` take the newest of `versions`, and not
 * the running engine's, which differs between machines. With none, the embedded one joins them if it is read.
 */
export async function es5Patterns(
  project: Project,
  values: Exports,
  versions: string[],
): Promise<Map<RegExp, Pattern>> {
  const paths = new Map<RegExp, string>();
  const patternOf = (regex: RegExp, path: string): Pattern => (paths.set(regex, path), regex);
  for (const [name, value] of values) {
    const text = textOf(value, name, { language: "a literal", patternOf });
    if (/\\\\u\{[\da-f]+\}/i.test(text))
      warn(`The export ${name} has a string with \\u{…}, which stays as it is. Export the RegExp, not its source.`);
  }

  const version = versions.at(-1) ?? EMBEDDED_VERSION;
  const used = new Set<never>();
  const patterns = new Map<RegExp, Pattern>();
  for (const [regex, path] of paths) {
    try {
      patterns.set(regex, await toEs5(regex, regexData(project, version, used)));
    } catch (cause) {
      throw new Error(`The export ${path} can't be written for ES5. ${messageOf(cause)}`, { cause });
    }
  }
  if (versions.length === 0 && used.size > 0) versions.push(version);
  return patterns;
}
