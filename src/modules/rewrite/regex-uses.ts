import { keyOf, type Node, walk, walkFree } from "../../loader/ast.ts";
import { PREFIX } from "../ids.ts";
import { isVueBinding, isVueUnref, loweredTemplate, vueTemplateName } from "./regex-compiled.ts";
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
  /** The template's raw text, and its offset. */
  pattern: { raw: string; start: number };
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
const NOT_DYNAMIC = `The regex tag can't come from import() or require(). ${HOW}`;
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

function useOf(reference: Node, around: Node[], source: Node, { code, fail }: SourceModule): TagUse {
  let [tag, parent, parents] = climb(reference, around);
  const call =
    parent?.type === "CallExpression" && parent.callee === tag && !loweredTemplate(parent) ? parent : undefined;
  if (call) [tag, parent, parents] = climb(call, parents);
  const lowered = parent?.callee === tag ? loweredTemplate(parent) : undefined;
  if (!parent || (parent.tag !== tag && !lowered)) {
    return fail(parent?.type.startsWith("Export") ? NOT_EXPORTABLE : NOT_A_VALUE, reference.start);
  }
  const { quasi } = parent;
  const interpolation = quasi ? quasi.expressions![0] : parent.arguments![1];
  if (interpolation) {
    fail("The regex tag is compiled at build time, so its pattern can't have a ${…}.", interpolation.start);
  }
  const [node, further] = call?.arguments ?? [];
  const text = textOf(node);
  if (node && (text === undefined || further)) {
    fail('The flags of the regex tag must be one string literal, as in regex("gi")`…`.', (further ?? node).start);
  }
  const pattern = quasi
    ? { raw: code.slice(quasi.start + 1, quasi.end - 1), start: quasi.start + 1 }
    : { raw: String(lowered!.value), start: lowered!.start + 1 };
  return { node: parent, parents, source, pattern, flags: node && { node, text: text! } };
}

/** Where the tag is taken from the module that `load` gives, directly or through one variable. */
function takenFrom(load: Node, parents: readonly Node[]): Node | undefined {
  const [, parent, above] = climb(load, parents, new RegExp(`${WRAPPER.source}|^AwaitExpression$`));
  if (isTagMember(parent)) return parent!.property;
  const callback = parent?.object && keyOf(parent) === "then" ? above.at(-1)?.arguments?.[0] : undefined;
  const target = callback ? callback.params?.[0] : (parent?.id ?? parent?.left);
  let taken = target?.properties?.find((property) => keyOf(property) === "regex");
  const scope = callback ?? above.findLast(({ body }) => Array.isArray(body));
  const inner = [scope?.body ?? []].flat().flatMap((node) => (node.type === "BlockStatement" ? node.body! : node));
  for (const statement of target?.name ? inner : []) {
    walkFree(statement, (node, around) => {
      if (node.name === target!.name && around.length > 0) taken ??= takenFrom(node, around.slice(-1));
    });
  }
  return taken;
}

/** Refuses to take the tag from a version that is loaded at run time. */
function checkLoads({ program, fail }: SourceModule): void {
  walk(program, (node, parents) => {
    const id =
      node.type === "ImportExpression" ? node.source : node.callee?.name === "require" ? node.arguments![0] : undefined;
    const taken = isVersionId(id) && takenFrom(node, parents);
    if (taken) fail(NOT_DYNAMIC, taken.start);
  });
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
    const name = node.type === "Identifier" ? node.name : vueTemplateName(node);
    const binding = bindings.get(name ?? "");
    if (!binding) return;
    const [read, around] = isVueUnref(parents.at(-1)) ? [parents.at(-1)!, parents.slice(0, -1)] : [node, parents];
    const [reference, parent, above] = climb(read, around);
    if (parent?.exported === node && parent.local !== node) return;
    if (isVueBinding(parents)) return void (binding.isNamespace || found.unread.push(node));
    if (!binding.isNamespace) return void found.uses.push(useOf(read, around, binding.source, module));

    const keys = (parent?.object === reference ? [parent] : parent?.id?.properties)?.map(keyOf);
    if (!keys || keys.includes(undefined)) {
      fail(`${name} holds the regex tag, so it can only be used as ${name}.regex and ${name}.version.`, node.start);
    } else if (keys.includes("regex")) found.uses.push(useOf(parent!, above, binding.source, module));
  };
  if (bindings.size > 0) walkFree(program, visit);
  if (/\b(?:import|require)\s*\(/.test(module.code)) checkLoads(module);
  return found;
}
