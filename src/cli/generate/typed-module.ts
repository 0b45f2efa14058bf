import MagicString from "magic-string";
import { walk } from "../../loader/ast.ts";
import type { Node } from "../../loader/ast.ts";
import { isType, nameOf, specifier } from "./ambient.ts";
import type { Ambient } from "./ambient.ts";
import type { Parse } from "./bundle.ts";
import { isVariableName } from "./literal.ts";

/** The fields of TypeScript's nodes that are read here. */
type TypeNode = Node & { typeParameters?: Node | null; typeName?: Node; exprName?: Node; members?: Node[] };

/**
 * One TypeScript file from an ES module and its types. These go into an ambient namespace, where no name can clash with
 * the code's, and which type stripping erases. Each export is annotated from there; the code itself is not checked.
 */
export function typedModule(code: string, ambient: Ambient, parse: Parse): string {
  const program = parse(code, { lang: "ts" }) as unknown as Node;
  const taken = new Set<string>();
  walk(program, ({ type, name, start, end }) => {
    if (type === "Identifier") taken.add(name!);
    if (type !== "TSTypeParameterInstantiation") return;
    throw new Error(`TypeScript would read ${code.slice(start, end)} as type arguments. Swap a comparison's sides.`);
  });
  const freeName = (wish: string): string => {
    let name = isVariableName(wish) ? wish : "_default";
    while (taken.has(name) || ambient.exports.has(name)) name += "$";
    taken.add(name);
    return name;
  };
  const space = freeName("Types");

  const edits = new MagicString(code);
  const variables = new Map<string, { id: Node; statement: Node }>();
  /** Of those that a list exports. The lists are written anew. */
  const locals = new Map<string, string>();
  const inPlace = new Set<string>();
  for (const statement of program.body as Node[]) {
    for (const { id } of (statement.declaration ?? statement).declarations ?? []) {
      if (id!.name) variables.set(id!.name, { id: id!, statement });
      if (statement.declaration) inPlace.add(id!.name!);
    }
    for (const { local, exported } of statement.specifiers ?? []) locals.set(nameOf(exported!), local!.name!);
    if (statement.specifiers?.length) edits.remove(statement.start, statement.end);
  }

  const [lines, list]: [string[], string[]] = [[], [`type ${space}`]];
  for (const [name, declared] of ambient.exports) {
    const own = ambient.declarations.filter((each) => each.name === declared);
    const [doc, type] = [own[0]?.doc ?? "", `typeof ${space}.${declared}`];
    const value = inPlace.has(name) ? name : locals.get(name);
    const variable = value === undefined ? undefined : variables.get(value);
    // A variable keeps its place, so that it stays live and can be shaken out. A function or a pattern gets a second name.
    const local = variable ? value! : freeName(name);
    if (variable && !edits.slice(variable.id.start, variable.id.end).includes(":")) {
      edits.appendLeft(variable.id.end, `: ${type}`).appendLeft(variable.statement.start, doc);
    } else if (!variable && value) lines.push(`${doc}const ${local}: ${type} = ${value};`);

    const types = typeSide(
      ambient,
      space,
      own.map(({ node }) => node),
      `${space}.${declared}`,
      local,
    );
    if (inPlace.has(name)) lines.push(...types.map((line) => `export ${line}`));
    else if (value || types.length > 0) {
      lines.push(...types.map((line) => (value ? line : doc + line)).filter((line) => !lines.includes(line)));
      list.push(`${value ? "" : "type "}${specifier(local, name)}`);
    }
  }
  for (const [name, local] of locals) if (!ambient.exports.has(name)) list.push(specifier(local, name));
  const inside = ambient.declarations.map(({ doc, text }) => (doc + text).replace(/^/gm, "  "));
  const parts = ["// @ts-nocheck", `declare namespace ${space} {`, ...inside, "}", edits.toString().trim(), ...lines];
  return `${parts.join("\n")}\nexport { ${list.join(", ")} };\n`;
}

/** Declares as `name` what `path` means as a type and as a namespace of types. `nodes` are its declarations. */
function typeSide(ambient: Ambient, space: string, nodes: TypeNode[], path: string, name: string): string[] {
  const lines: string[] = [];
  const type = nodes.find((node) => isType(node) || /^(?:Class|TSEnum)Declaration$/.test(node.type));
  if (type) {
    const parameters = type.typeParameters?.params?.map((each) => (each.name as unknown as Node).name!);
    const list = parameters ? qualified(ambient, space, type.typeParameters!, parameters) : "";
    lines.push(`type ${name}${list} = ${path}${parameters ? `<${parameters.join(", ")}>` : ""};`);
  }

  const members = new Map<string, TypeNode[]>();
  const add = (member: string, ...found: TypeNode[]): unknown =>
    isVariableName(member) && members.set(member, [...(members.get(member) ?? []), ...found]);
  for (const node of nodes) {
    const body = node.body as TypeNode | undefined;
    // A member of an enum is a type, as an enum with no members is.
    if (node.type === "TSEnumDeclaration")
      for (const { id } of body!.members!) add(nameOf(id!), { ...node, body: { ...body!, members: [] } as TypeNode });
    if (node.type !== "TSModuleDeclaration") continue;
    for (const statement of body!.body as Node[]) {
      const inner = statement.declaration ?? statement;
      if (inner.id?.name) add(inner.id.name, inner);
      for (const { local, exported } of statement.specifiers ?? []) {
        const found = ambient.declarations.filter((each) => each.name === local!.name);
        // A module's namespace may hold itself.
        if (!path.split(".").includes(nameOf(exported!))) add(nameOf(exported!), ...found.map((each) => each.node));
      }
    }
  }
  const inside = [...members].flatMap(([member, found]) =>
    typeSide(ambient, space, found, `${path}.${member}`, member),
  );
  if (inside.length > 0) lines.push(`declare namespace ${name} { ${inside.join(" ").replaceAll("declare ", "")} }`);
  return lines;
}

/** A node's text for use outside the namespace. */
function qualified({ source, declarations }: Ambient, space: string, root: Node, hidden: string[]): string {
  const text = new MagicString(source);
  walk(root, ({ typeName, exprName }: TypeNode) => {
    let first = typeName ?? exprName;
    while (first?.left) first = first.left;
    if (!first || hidden.includes(first.name!)) return;
    if (declarations.some(({ name }) => name === first.name)) text.appendLeft(first.start, `${space}.`);
  });
  // `const T` is for classes and functions only.
  return text.slice(root.start, root.end).replace(/(?<=[<,]\s*)(?:(?:const|in|out) )+/g, "");
}
