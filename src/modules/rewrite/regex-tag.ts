import type { Node } from "../../loader/ast.ts";
import type { Property } from "../../project/engine/properties.ts";
import { PREFIX } from "../ids.ts";
import { type CompiledTag, taggedModules } from "./regex-modules.ts";
import { findTagUses, type TagUse } from "./regex-uses.ts";
import type { SourceModule } from "./source-module.ts";

/** Whether a parenthesis in its place could continue a statement before it that has no semicolon. */
function beginsStatement({ node, parents }: TagUse): boolean {
  const at = parents.findLastIndex(({ type, start }) => type === "ExpressionStatement" && start === node.start);
  return at > 0 && /^(?:Program|BlockStatement|StaticBlock|SwitchCase|TSModuleBlock)$/.test(parents[at - 1]!.type);
}

function removeSpecifiers({ code, edits }: SourceModule, declaration: Node, removed: Node[]): void {
  const all = declaration.specifiers!;
  // An empty statement keeps the neighbours apart.
  if (removed.length === all.length) return void edits.overwrite(declaration.start, declaration.end, ";");
  for (const { start, end } of removed) {
    const comma = /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*,/.exec(
      code.slice(end, all.find((next) => next.start > start)?.start ?? end + 1),
    );
    edits.remove(start, end + (comma?.[0].length ?? 0));
  }
}

async function literalOf(use: TagUse, { project, fail }: SourceModule, used: Set<Property>): Promise<string> {
  const [{ compileRegex }, { checkFlags, PatternError }, { regexData }] = await Promise.all([
    import("../../codegen/regex/compile.ts"),
    import("../../codegen/regex/parse.ts"),
    import("./regex-data.ts"),
  ]);
  const { source, pattern, flags } = use;
  let blamed = source.start;
  try {
    const version = project.version(String(source.value).slice(PREFIX.length));
    blamed = flags?.node.start ?? pattern.start;
    checkFlags(flags?.text ?? "");
    blamed = pattern.start;
    return await compileRegex(pattern.raw, flags?.text ?? "", regexData(project, version, used));
  } catch (error) {
    return fail(error, blamed + (error instanceof PatternError ? error.offset : 0));
  }
}

/** Replaces each regex`…` with a literal, and removes the import of the tag. */
export async function compileTags(module: SourceModule): Promise<void> {
  const { project, id, edits } = module;
  const { uses, imports, unread } = findTagUses(module);
  const tags: CompiledTag[] = [];
  for (const use of uses) {
    const used = new Set<Property>();
    const literal = await literalOf(use, module, used);
    for (const { json } of used) tags.push({ literal, version: json.version, property: json.property });
    // In parentheses, it can't be taken for a division or a comment, nor a word after it for flags.
    edits.overwrite(use.node.start, use.node.end, beginsStatement(use) ? `;(${literal})` : `(${literal})`);
  }
  for (const { start, end } of unread) edits.overwrite(start, end, "undefined");
  for (const [declaration, specifiers] of imports) removeSpecifiers(module, declaration, specifiers);
  taggedModules(project).set(id, tags);
}
