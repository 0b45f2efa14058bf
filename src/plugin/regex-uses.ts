import { keyOf, type Node, walk, walkFree } from "../loader/ast.ts";
import { PREFIX } from "./ids.ts";
import type { SourceModule } from "./source-module.ts";

/** The fields that only this file reads. */
interface TagNode extends Node {
  tag?: Node;
  quasi?: TagNode;
  quasis?: (Node & { value: { cooked: string } })[];
  expression?: Node;
  expressions?: Node[];
  exported?: Node;
  importKind?: string;
  exportKind?: string;
}

/** regex`…` or regex("…")`…`. */
export interface TagUse {
  node: Node;
  /** The nodes around it, the nearest last. */
  parents: Node[];
  /** The id in the import. */
  source: Node;
  template: Node;
  flags?: { node: Node; text: string };
}

export interface TagUses {
  uses: TagUse[];
  /** The declarations that import the tag by name, each with those specifiers. */
  imports: Map<Node, Node[]>;
  /** References that a framework made up, and nothing reads. */
  unread: Node[];
}

const HOW = 'It is compiled at build time, so import it where you use it, and write regex`…` or regex("flags")`…`.';
const NOT_EXPORTABLE = `The regex tag can't be exported. ${HOW}`;
const NOT_DYNAMIC = `The regex tag can't come from import(). ${HOW}`;
const NOT_A_VALUE = `The regex tag is no value. ${HOW}`;

/** Nodes that stand for the expression in them. */
const WRAPPER = /^(?:Parenthesized|Chain|TS(?:As|Satisfies|NonNull))Expression$|^TSTypeAssertion$/;
/** TypeScript's other nodes that have code in them. */
const TYPED_CODE = /^TS(?:Module|Enum|ExportAssignment|ParameterProperty|InstantiationExpression)/;

function textOf(node: TagNode | null | undefined): string | undefined {
  if (node && WRAPPER.test(node.type)) return textOf(node.expression);
  if (node?.type === "TemplateLiteral") return node.quasis!.length === 1 ? node.quasis![0]!.value.cooked : undefined;
  return typeof node?.value === "string" ? node.value : undefined;
}

/** Whether an id is that of a version, which may be a variable. */
function isVersionId(node: TagNode | null | undefined): boolean {
  const id = textOf(node) ?? node?.quasis?.map(({ value }) => value.cooked).join("");
  return id !== undefined && id.startsWith(PREFIX) && !id.includes("/", PREFIX.length);
}

const nameOf = (node: Node): unknown => node.name ?? node.value;
const isType = (node: TagNode): boolean => node.importKind === "type" || node.exportKind === "type";
const isTagMember = (node: Node | undefined): boolean => node?.type === "MemberExpression" && keyOf(node) === "regex";

/** The node with the wrappers around it, and the nodes around those. */
function climb(node: Node, parents: readonly Node[], through = WRAPPER): [Node, TagNode | undefined, Node[]] {
  const above = [...parents];
  while (through.test(above.at(-1)?.type ?? "")) node = above.pop()!;
  return [node, above.pop(), above];
}

/** Vue's development build lists all that `<script setup>` imports, for the template. */
function isVueBinding(parents: readonly Node[]): boolean {
  return parents.some(({ id }) => id?.name === "__returned__");
}

function useOf(reference: Node, around: Node[], source: Node, { fail }: SourceModule): TagUse {
  let [tag, parent, parents] = climb(reference, around);
  const call = parent?.type === "CallExpression" && parent.callee === tag ? parent : undefined;
  if (call) [tag, parent, parents] = climb(call, parents);
  if (parent?.tag !== tag) {
    return fail(parent?.type.startsWith("Export") ? NOT_EXPORTABLE : NOT_A_VALUE, reference.start);
  }
  const template = parent.quasi!;
  const [interpolation] = template.expressions!;
  if (interpolation)
    fail("The regex tag is compiled at build time, so its pattern can't have a ${…}.", interpolation.start);
  const [node, further] = call?.arguments ?? [];
  const text = textOf(node);
  if (node && (text === undefined || further)) {
    fail('The flags of the regex tag must be one string literal, as in regex("gi")`…`.', (further ?? node).start);
  }
  return { node: parent, parents, source, template, flags: node && { node, text: text! } };
}

/** Refuses `import()` of a version where the tag is plainly taken from the result. */
function checkDynamicImports({ program, fail }: SourceModule, uses: TagUse[]): void {
  let isImported = false;
  const suspects: Node[] = [];
  walk(program, (node: TagNode, parents) => {
    const tag = node.tag?.callee ?? node.tag;
    if (isTagMember(tag) && !uses.some((use) => use.node === node)) suspects.push(tag!.property!);
    if (node.type !== "ImportExpression" || !isVersionId(node.source)) return;
    isImported = true;
    const [, parent, above] = climb(node, parents, new RegExp(`${WRAPPER.source}|^AwaitExpression$`));
    if (isTagMember(parent)) fail(NOT_DYNAMIC, parent!.property!.start);
    const isThen = parent?.type === "MemberExpression" && keyOf(parent) === "then";
    const pattern = isThen ? above.at(-1)?.arguments?.[0]?.params?.[0] : (parent?.id ?? parent?.left);
    const taken = pattern?.properties?.find((property) => keyOf(property) === "regex");
    if (taken) fail(NOT_DYNAMIC, taken.start);
  });
  if (isImported && suspects[0]) fail(NOT_DYNAMIC, suspects[0].start);
}

/** Finds each use of the tag in a module, and fails on one that can't be compiled. */
export function findTagUses(module: SourceModule): TagUses {
  const { program, fail } = module;
  const found: TagUses = { uses: [], imports: new Map(), unread: [] };
  const bindings = new Map<string, { source: Node; isNamespace: boolean }>();

  for (const statement of program.body as TagNode[]) {
    if (!isVersionId(statement.source) || isType(statement)) continue;
    const source = statement.source!;
    if (statement.type === "ExportAllDeclaration") {
      fail(`${NOT_EXPORTABLE} To pass the version on, write export { version } from "…".`, statement.start);
    }
    for (const specifier of statement.specifiers!.filter((each) => !isType(each))) {
      const isNamespace = specifier.type === "ImportNamespaceSpecifier";
      const isTag =
        specifier.type !== "ImportDefaultSpecifier" && nameOf(specifier.imported ?? specifier.local!) === "regex";
      if (!isNamespace && !isTag) continue;
      if (specifier.type === "ExportSpecifier") fail(NOT_EXPORTABLE, specifier.start);
      bindings.set(specifier.local!.name!, { source, isNamespace });
      if (!isNamespace) found.imports.set(statement, [...(found.imports.get(statement) ?? []), specifier]);
    }
  }

  const visit = (node: TagNode, parents: Node[]): boolean | void => {
    if (node.type.startsWith("TS")) return WRAPPER.test(node.type) || TYPED_CODE.test(node.type);
    if (isType(node) || (node.source && node.type !== "ImportExpression")) return false;
    const binding = node.type === "Identifier" ? bindings.get(node.name!) : undefined;
    if (!binding) return;
    const [reference, parent, above] = climb(node, parents);
    if (parent?.exported === node && parent.local !== node) return;
    if (isVueBinding(parents)) return void (binding.isNamespace || found.unread.push(node));
    if (!binding.isNamespace) return void found.uses.push(useOf(node, parents, binding.source, module));

    const keys = (parent?.object === reference ? [parent] : parent?.id?.properties)?.map(keyOf);
    if (!keys || keys.includes(undefined)) {
      fail(
        `${node.name} holds the regex tag, so it can only be used as ${node.name}.regex and ${node.name}.version.`,
        node.start,
      );
    } else if (keys.includes("regex")) found.uses.push(useOf(parent!, above, binding.source, module));
  };
  if (bindings.size > 0) walkFree(program, visit);
  if (module.code.includes("import(")) checkDynamicImports(module, found.uses);
  return found;
}
