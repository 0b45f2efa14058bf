/** An ESTree node, typed as loosely as a generic walk needs. */
export interface Node {
  type: string;
  start: number;
  end: number;
  name?: string;
  kind?: string;
  operator?: string;
  computed?: boolean;
  value?: unknown;
  regex?: unknown;
  id?: Node | null;
  init?: Node | null;
  key?: Node;
  left?: Node;
  right?: Node;
  test?: Node | null;
  object?: Node;
  property?: Node;
  callee?: Node;
  argument?: Node | null;
  source?: Node | null;
  local?: Node;
  imported?: Node;
  exported?: Node;
  meta?: Node;
  param?: Node | null;
  parameter?: Node;
  declaration?: Node | null;
  body?: Node | Node[];
  params?: Node[];
  arguments?: Node[];
  elements?: (Node | null)[];
  properties?: Node[];
  declarations?: Node[];
  specifiers?: Node[];
}

function childrenOf(node: Node): Node[] {
  return Object.values(node)
    .flat()
    .filter((value): value is Node => typeof value?.type === "string");
}

/** Visits `node` and, unless `visit` returns false, all below it. `parents` has the nearest last. */
export function walk(node: Node, visit: (node: Node, parents: Node[]) => boolean | void, parents: Node[] = []): void {
  if (visit(node, parents) === false) return;
  parents.push(node);
  for (const child of childrenOf(node)) walk(child, visit, parents);
  parents.pop();
}

export function isFunction(node: Node): boolean {
  return /^(?:Arrow)?Function(?:Declaration|Expression)$/.test(node.type);
}

export function isImportMeta(node: Node): boolean {
  return node.type === "MetaProperty" && node.meta!.name === "import";
}

/** The name in `a.name`, `a["name"]` or `{ name: … }`. */
export function keyOf(node: Node): string | undefined {
  const key = node.property ?? node.key;
  if (key?.type === "Literal") return String(key.value);
  return node.computed ? undefined : key?.name;
}

/** The names that a binding pattern declares. */
export function namesIn(pattern: Node | null | undefined): string[] {
  if (!pattern) return [];
  if (pattern.type === "Identifier") return [pattern.name!];
  if (pattern.type === "Property") return namesIn(pattern.value as Node);
  return (pattern.elements ?? pattern.properties ?? [pattern.left ?? pattern.argument ?? pattern.parameter]).flatMap(
    namesIn,
  );
}

/** The `var` names under `node` that belong to the function or module around it. */
function hoistedNames(node: Node): string[] {
  const names: string[] = [];
  walk(node, (inner) => {
    if (inner.kind === "var") names.push(...inner.declarations!.flatMap(({ id }) => namesIn(id)));
    return !isFunction(inner) && inner.type !== "StaticBlock" && !inner.type.endsWith("Expression");
  });
  return names;
}

function lexicalNames(statement: Node): string[] {
  if (/^(?:SwitchCase|ExportNamedDeclaration)$/.test(statement.type))
    return childrenOf(statement).flatMap(lexicalNames);
  if (statement.type === "VariableDeclaration") {
    return statement.kind === "var" ? [] : statement.declarations!.flatMap(({ id }) => namesIn(id));
  }
  return /^(?:Function|Class)Declaration$/.test(statement.type) ? namesIn(statement.id) : [];
}

function scopeOf(node: Node, parent: Node | undefined): string[] {
  if (isFunction(node)) {
    return [
      "arguments",
      ...node.params!.flatMap(namesIn),
      ...(node.type === "FunctionExpression" ? namesIn(node.id) : []),
    ];
  }
  if (node.type === "CatchClause") return namesIn(node.param);
  if (node.type === "ClassExpression") return namesIn(node.id);
  if (!/^(?:Block|For|ForIn|ForOf|Switch)Statement$|^(?:Static|TSModule)Block$/.test(node.type)) return [];
  const children = childrenOf(node);
  const holdsVars = node.type.endsWith("Block") || (parent && isFunction(parent));
  return [...children.flatMap(lexicalNames), ...(holdsVars ? children.flatMap(hoistedNames) : [])];
}

/** Whether an identifier names a variable, and not a property or a label. */
function isVariable(node: Node, parent: Node | undefined): boolean {
  if (!parent) return true;
  if (parent.property === node || (parent.key === node && parent.value !== node)) return parent.computed === true;
  return !/^(?:Labeled|Break|Continue)Statement$|^MetaProperty$/.test(parent.type) && parent.id !== node;
}

/** As `walk`, but leaves out every identifier that is no use of a variable from outside `root`. */
export function walkFree(root: Node, visit: (node: Node, parents: Node[]) => boolean | void): void {
  const scopes: string[][] = [];
  walk(root, (node, parents) => {
    scopes.length = parents.length;
    if (node.type !== "Identifier") {
      scopes.push(scopeOf(node, parents.at(-1)));
      return visit(node, parents);
    }
    if (isVariable(node, parents.at(-1)) && !scopes.some((names) => names.includes(node.name!))) visit(node, parents);
    return false;
  });
}
