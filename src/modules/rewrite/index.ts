import MagicString from "magic-string";
import type { Node } from "../../loader/ast.ts";
import type { Project } from "../../project/project.ts";
import { pluginError } from "../errors.ts";
import { compileTags } from "./regex-tag.ts";
import type { SourceModule } from "./source-module.ts";
import { positionOf } from "./source-position.ts";
import { rewriteVariableImports } from "./variable-import.ts";

/** In order. Each edits `module.edits`, and leaves alone what is not its own. */
const REWRITES: ((module: SourceModule) => Promise<void>)[] = [compileTags, rewriteVariableImports];

/** What a bundler lends to a rewrite. */
export interface RewriteTools {
  /** Gives ESTree, and throws on a syntax error. Rolldown's parser reads `lang`, and Rollup's `jsx`. */
  parse(code: string, options: { lang: "ts" | "tsx" | "jsx"; jsx: true }): unknown;
  /** Reports an error, which has `loc` and `frame`, and throws. */
  fail(error: Error): never;
}

function programOf({ parse }: RewriteTools, code: string, id: string): Node | undefined {
  const extension = /\.[cm]?([jt]sx?)(?:\?|$)/.exec(id)?.[1];
  const options = { lang: extension === "ts" || extension === "tsx" ? extension : "jsx", jsx: true } as const;
  try {
    return parse(code, options) as Node;
  } catch {
    // It is no script, or has a syntax error, which the host reports better.
    return undefined;
  }
}

/** A module with its `regex` tags compiled and its variable imports spelt out, or nothing if it has neither. */
export async function rewrite(
  tools: RewriteTools,
  project: Project,
  code: string,
  id: string,
): Promise<{ code: string; map: string } | undefined> {
  const program = programOf(tools, code, id);
  if (!program) return undefined;
  const edits = new MagicString(code);
  const fail = (error: unknown, offset: number): never =>
    tools.fail(Object.assign(pluginError(error), positionOf(id, code, offset)));
  for (const each of REWRITES) await each({ project, id, code, program, edits, fail });
  if (!edits.hasChanged()) return undefined;
  return { code: edits.toString(), map: edits.generateMap({ hires: "boundary", source: id }).toString() };
}
