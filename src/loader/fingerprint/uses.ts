import { isFunction, keyOf } from "../ast.ts";
import type { Node } from "../ast.ts";

/**
 * What one use of a variable can do to its value:
 * - `inspect`: nothing, and only a primitive comes out
 * - `read`: nothing, but a member comes out
 * - `escape`: the value goes where it can't be followed
 * - `write`: it is visibly changed
 */
type Access = "inspect" | "read" | "escape" | "write";

export interface Use {
  name: string;
  access: Access;
  /** The `b` of `a.b`. */
  member?: string;
  /** In a function, and so perhaps not run while the file loads. */
  deferred: boolean;
  /** The function whose options it is put in: the `f` of `f({ key: a })` and of `f({ key: [a] })`. */
  optionOf?: string;
}

const MUTATORS = /^(?:set|add|delete|clear|push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)$/;
const INSPECTORS = /^(?:has|includes|indexOf|lastIndexOf|join|startsWith|endsWith)$/;
const READERS = /^(?:get|at|keys|values|entries|slice|concat|toSorted|toReversed)$/;
const ITERATORS = /^(?:map|flatMap|filter|find|findLast|findIndex|some|every|forEach)$/;
const REFLECTIVE_WRITERS = /^(?:assign|set|definePropert(?:y|ies)|deleteProperty|setPrototypeOf)$/;

export function useOf(identifier: Node, parents: readonly Node[]): Use {
  const parent = parents.at(-1);
  return {
    name: identifier.name!,
    access: accessOf(identifier, parents),
    member: parent?.object === identifier ? keyOf(parent) : undefined,
    deferred: parents.some(isFunction),
    optionOf: receiverOf(parents),
  };
}

function receiverOf(parents: readonly Node[]): string | undefined {
  const index = parents.findLastIndex(({ type }) => !/^(?:Property|(?:Array|Object|Member)Expression)$/.test(type));
  return parents[index + 1]?.type === "ObjectExpression" ? parents[index]?.callee?.name : undefined;
}

function accessOf(identifier: Node, parents: readonly Node[]): Access {
  let node = identifier;
  let depth = 0;
  let index = parents.length - 1;
  for (; parents[index]?.object === node || parents[index]?.type === "ChainExpression"; index--) {
    node = parents[index]!;
    if (node.object) depth++;
  }
  const parent = parents[index];
  if (!parent) return "escape";
  if (isAssigned(node, parent, parents[index - 1])) return "write";
  if (parent.callee === node) return depth === 0 ? "escape" : accessOfMethod(keyOf(node) ?? "", parent, depth);
  if (parent.arguments?.[0] === node && /^(?:Object|Reflect)$/.test(parent.callee!.object?.name ?? "")) {
    const method = keyOf(parent.callee!) ?? "";
    if (REFLECTIVE_WRITERS.test(method)) return "write";
    if (READERS.test(method)) return "read";
  }
  const untagged = parent.type === "TemplateLiteral" && parents[index - 1]?.type !== "TaggedTemplateExpression";
  const operand = /^(?:Binary|Unary)Expression$/.test(parent.type) || parent.test === node || parent.property === node;
  if (untagged || operand) return "inspect";
  return depth > 0 || parent.type === "SpreadElement" || parent.type === "ForOfStatement" ? "read" : "escape";
}

function isAssigned(node: Node, parent: Node, grandparent: Node | undefined): boolean {
  if (/^(?:UpdateExpression|ArrayPattern|RestElement)$/.test(parent.type) || parent.operator === "delete") return true;
  if (grandparent?.type === "ObjectPattern") return parent.value === node;
  return parent.left === node && /^(?:Assignment|For(?:In|Of)Statement)/.test(parent.type);
}

function accessOfMethod(method: string, call: Node, depth: number): Access {
  if (MUTATORS.test(method)) return "write";
  // The third parameter of a callback is the collection itself.
  const callback = call.arguments![0];
  const plain = callback?.params && callback.params.length < 3 && !callback.params.some(({ argument }) => argument);
  if (depth === 1 && (READERS.test(method) || (ITERATORS.test(method) && plain))) return "read";
  return INSPECTORS.test(method) ? "read" : "escape";
}
