import { hoistedNames, isFunction, isImportMeta, keyOf, namesIn, walkFree } from "../ast.ts";
import type { Node } from "../ast.ts";
import { useOf } from "./uses.ts";
import type { Use } from "./uses.ts";

/** A piece of a bundle that is hashed whole or not at all: an imported name, a declaration, a statement or a route. */
export interface Unit {
  node: Node;
  names: string[];
  /** The expression that gives `names` their value. */
  value?: Node;
  /** For an import: the module's id, and the name taken from it, if one is. */
  from?: { id: string; name?: string };
  /** Run for its effect, so it may bear on any route. */
  effect: boolean;
  uses: Use[];
  /** The ids of its `import("…")` calls. */
  imports: string[];
  /** Has `import.meta`, which computed imports go through too. */
  located: boolean;
  /** Holds neither a call, a function nor an assignment. */
  inert: boolean;
}

export type IsApi = (id: string) => boolean;

export function splitIntoUnits(program: Node, isApi: IsApi): Unit[] {
  const units: Unit[] = [];
  const add = (node: Node, names: string[], fields?: Partial<Unit>): Unit => {
    const unit: Unit = { node, names, effect: false, uses: [], imports: [], located: false, inert: true, ...fields };
    units.push(unit);
    return unit;
  };
  const statements = (program.body as Node[]).map((statement) => statement.declaration ?? statement);
  for (const { source, specifiers } of statements.filter(({ type }) => type === "ImportDeclaration")) {
    const id = source!.value as string;
    if (specifiers!.length === 0) add(source!, [], { from: { id }, effect: true });
    for (const node of specifiers!) add(node, [node.local!.name!], { from: { id, name: node.imported?.name } });
  }
  const apiNames = new Map(
    units.filter(({ from }) => from && isApi(from.id)).map((unit) => [unit.names[0], unit.from!]),
  );

  /** The entries of `routes` in a `definePipeline({ … })`, which only reads them. */
  function routeListOf(value: Node | undefined): Node | undefined {
    const callee = value?.callee;
    const from = apiNames.get((callee?.object ?? callee)?.name);
    if (!from || (callee!.object ? keyOf(callee!) : from.name) !== "definePipeline") return undefined;
    return value!.arguments![0]?.properties?.find((property) => keyOf(property) === "routes")?.value as Node;
  }

  function addDeclarator(node: Node): void {
    const value = node.init ?? undefined;
    const routes = routeListOf(value);
    const apart = new Set<Node>();
    const held: Use[] = [];
    if (routes?.type === "Identifier") apart.add(routes);
    for (const element of (routes ?? value)?.elements ?? []) {
      const entry = element?.type === "SpreadElement" ? element.argument! : element;
      if (!entry || (!routes && entry.type !== "CallExpression")) continue;
      // No variable has a name like this.
      const name = `#${units.length}`;
      scan(add(entry, [name], { value: entry }));
      apart.add(entry);
      held.push({ name, access: "escape", deferred: false });
    }
    if (routes?.type === "Identifier") held.push({ name: routes.name!, access: "escape", deferred: false });
    // A pipeline's hold on its routes is a unit apart, so that its other fields don't count as code that handles them.
    if (routes) add(node.id!, namesIn(node.id), { uses: held });
    scan(add(node, namesIn(node.id), { value, uses: routes ? [] : held }), apart);
  }

  for (const node of statements) {
    if (/^(?:Import|ExportNamed|ExportAll)Declaration$/.test(node.type)) continue;
    if (node.type === "VariableDeclaration") node.declarations!.forEach(addDeclarator);
    else if (node.id && node.type.endsWith("Declaration")) scan(add(node, namesIn(node.id), { value: node }));
    else scan(add(node, hoistedNames(node), { effect: true }));
  }
  return units;
}

function scan(unit: Unit, apart?: ReadonlySet<Node>): void {
  walkFree(unit.node, (node, parents) => {
    if (apart?.has(node)) return false;
    if (node.type === "Identifier") unit.uses.push(useOf(node, parents));
    else if (isImportMeta(node)) unit.located = true;
    else if (node.type === "ImportExpression") unit.imports.push(String(node.source!.value));
    if (isFunction(node) || /^(?:Call|New|Tagged|Assignment|Update|Unary|Class|Import)/.test(node.type))
      unit.inert = false;
    return true;
  });
}
