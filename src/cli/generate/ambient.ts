// A module's types, apart from any file. Only a parser is needed here, so a bare id loads no compiler.
import type { Node } from "../../loader/ast.ts";
import { keyOf } from "../../loader/ast.ts";
import type { Parse } from "./bundle.ts";
import { nameText } from "./literal.ts";

export interface Declaration {
  name: string;
  node: Node;
  /** Its documentation, with a line end, or "". */
  doc: string;
  /** Without `export` and `declare`. */
  text: string;
}

export interface Ambient {
  /** What the nodes' offsets count in. */
  source: string;
  declarations: Declaration[];
  /** For the name of each export, that of its declaration. */
  exports: Map<string, string>;
}

/** A name in a list of exports. */
export const nameOf = (node: Node): string => keyOf({ ...node, key: node })!;

export const specifier = (local: string, name: string): string =>
  local === name ? name : `${local} as ${nameText(name)}`;

export const isType = ({ type }: Node): boolean => /^TS(?:Interface|TypeAlias)Declaration$/.test(type);

/** Reads declarations that import nothing: a declaration file, or the inside of a `declare module`. */
export function readAmbient(source: string, parse: Parse): Ambient {
  const ambient: Ambient = { source, declarations: [], exports: new Map() };
  let done = 0;
  for (const statement of parse(source, { lang: "dts" }).body as unknown as Node[]) {
    const doc = /\/\*\*(?:(?!\*\/)[^])*\*\/(?=\s*$)/.exec(source.slice(done, statement.start))?.[0];
    done = statement.end;
    const node = statement.declaration ?? statement;
    for (const each of statement.specifiers ?? []) ambient.exports.set(nameOf(each.exported!), each.local!.name!);
    if (node.type === "Identifier") ambient.exports.set("default", node.name!);
    const name = (node.declarations?.[0] ?? node).id?.name;
    if (name === undefined) continue;
    if (node !== statement) ambient.exports.set(statement.type.includes("Default") ? "default" : name, name);
    const text = source.slice(node.start, node.end).replace(/^declare\s+/, "");
    ambient.declarations.push({ name, node, doc: doc ? `${doc}\n` : "", text });
  }
  return ambient;
}

/** A declaration file. `values` are the exports that exist at run time; with `isWhole`, the default one is the module. */
export function declarationFile({ declarations, exports }: Ambient, values: string[], isWhole: boolean): string {
  const listOf = (pairs: [string, string][]): string =>
    pairs.map(([name, local]) => `${values.includes(name) ? "" : "type "}${specifier(local, name)}`).join(", ");
  const lines = declarations.map(({ doc, text }) => `${doc}declare ${text}`);
  if (!isWhole) return [...lines, `export { ${listOf([...exports])} };\n`].join("\n");

  const whole = exports.get("default")!;
  // Only a namespace that holds no value can share its name with one.
  const types = [...exports].filter(([, local]) =>
    declarations.every(({ name, node }) => name !== local || isType(node)),
  );
  if (types.length > 0) lines.push(`declare namespace ${whole} {\n  export { ${listOf(types)} };\n}`);
  return [...lines, `export = ${whole};\n`].join("\n");
}
