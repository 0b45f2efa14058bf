// The forms that compilers which run before the plugin give to the regex tag.
import { keyOf, type Node } from "../../loader/ast.ts";

/**
 * The string with the raw text, in `tag(cache || (cache = helper([cooked], [raw])))`. Oxc and esbuild make such a call
 * of any tagged template that has "</script" in it.
 */
export function loweredTemplate(call: Node): Node | undefined {
  const cached = call.arguments?.[0];
  const assignment = cached?.operator === "||" ? cached.right : undefined;
  const first = assignment?.operator === "=" ? assignment.right!.arguments?.at(-1)?.elements?.[0] : undefined;
  return typeof first?.value === "string" ? first : undefined;
}

/** In dev, Vue hands all that `<script setup>` imports to the template, through this object. */
export function isVueBinding(parents: readonly Node[]): boolean {
  return parents.some(({ id }) => id?.name === "__returned__");
}

/** The name that a Vue template reads in dev, as `$setup.name`. */
export function vueTemplateName(node: Node): string | undefined {
  return node.object?.name === "$setup" ? keyOf(node) : undefined;
}

/** In a build, a Vue template reads an import as `_unref(name)`. */
export function isVueUnref(node: Node | undefined): boolean {
  return node?.callee?.name === "_unref";
}
