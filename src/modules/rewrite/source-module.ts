import type MagicString from "magic-string";
import type { Node } from "../../loader/ast.ts";
import type { Project } from "../../project/project.ts";

/** A module of the user's that names one of the plugin's ids, parsed once for every rewrite. */
export interface SourceModule {
  project: Project;
  id: string;
  code: string;
  /** ESTree. Where the host compiles TypeScript and JSX after its plugins, it has their nodes too. */
  program: Node;
  /** Every rewrite edits this one, so that there is one source map. */
  edits: MagicString;
  /** Fails the build at an offset in `code`, with file, line and column. */
  fail(error: unknown, offset: number): never;
}
