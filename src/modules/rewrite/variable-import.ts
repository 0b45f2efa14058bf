import { literal } from "../../codegen/literal.ts";
import { walk } from "../../loader/ast.ts";
import type { Node } from "../../loader/ast.ts";
import { HOLE } from "../choices.ts";
import type { Choices } from "../choices.ts";
import { PREFIX } from "../ids.ts";
import { choicesFor } from "./import-choices.ts";
import type { SourceModule } from "./source-module.ts";

interface Template extends Node {
  quasis: { value: { cooked: string } }[];
}

/** What loose matching ignores (UAX44-LM3), but for the sign of a Numeric_Value. */
const IGNORED = /(?!^-)[\s_-]/g;

/** Goes down the choices by each part of a path, as the plugin would at build time, and loads what it ends at. */
const PICK = `function __ucd_pick(path, choices) {
  return new Promise((resolve) => {
    const [version, property, ...value] = path.split("?")[0].split("/");
    for (const name of property === undefined ? [version] : value.length ? [version, property, value.join("/")] : [version, property]) {
      const key = name.toLowerCase().replace(${IGNORED}, "");
      const find = (text) => Array.isArray(choices) && choices.find(([names]) => names.indexOf(text) >= 0);
      choices = (find(name) || find(key) || find(key.replace(/^is/, "")) || [])[1];
    }
    if (typeof choices !== "function") throw new Error(\`This build has no Unicode data for "\${path}"\`);
    resolve(choices());
  });
}`;

/** The string that an expression makes, with a hole for each part that is not known yet. */
function shapeOf(node: Node): string {
  if (node.type === "Literal" && typeof node.value === "string") return node.value;
  if (node.type === "TemplateLiteral") return (node as Template).quasis.map(({ value }) => value.cooked).join(HOLE);
  if (node.type === "BinaryExpression" && node.operator === "+") return shapeOf(node.left!) + shapeOf(node.right!);
  return HOLE;
}

function choicesCode(choices: Choices): string {
  if (typeof choices === "string") return `() => import(${JSON.stringify(choices)})`;
  const rows = choices.map(({ names, next }) => {
    const keys = new Set([names[0]!, ...names.map((name) => name.toLowerCase().replace(IGNORED, ""))]);
    return `[${literal([...keys])}, ${choicesCode(next)}]`;
  });
  return `[\n${rows.join(",\n")}\n]`;
}

/** Turns each `import()` of an id with variables into a choice among imports that the bundler can see. */
export async function rewriteVariableImports({ project, code, program, edits, fail }: SourceModule): Promise<void> {
  const calls: { call: Node; id: string }[] = [];
  walk(program, (call) => {
    const id = call.type === "ImportExpression" ? shapeOf(call.source!) : "";
    const isPlain = !id.includes(HOLE) && call.source?.type !== "BinaryExpression";
    if (id.startsWith(PREFIX) && !isPlain) calls.push({ call, id });
  });
  if (calls.length === 0) return;

  for (const [index, { call, id }] of calls.entries()) {
    const { start } = call.source!;
    const choices = await choicesFor(project, id).catch((error: unknown) => fail(error, start));
    // The prefix goes, so that no id of the plugin's stays in the bundle. Written with escapes, it is cut at run time.
    const at = start + code.slice(start).search(/["'`]/) + 1;
    const isSpeltOut = code.startsWith(PREFIX, at);
    if (isSpeltOut) edits.remove(at, at + PREFIX.length);
    const path = isSpeltOut ? "path" : `path.slice(${PREFIX.length})`;
    edits.update(call.start, call.start + "import".length, `__ucd_import_${index}`);
    edits.append(`\nfunction __ucd_import_${index}(path) {\nreturn __ucd_pick(${path}, ${choicesCode(choices)});\n}`);
  }
  edits.append(`\n${PICK}\n`);
}
