import { isFunction, keyOf } from "../ast.ts";
import type { Node } from "../ast.ts";
import type { IsApi, Unit } from "./units.ts";
import type { Use } from "./uses.ts";

/**
 * How a variable's value can be changed by code that uses it:
 * - `primitive`, `fixed` (a function, a filter, a schema): only by a visible write
 * - `flat` (a collection of primitives): also by code that it is handed to
 * - `package`: also by whatever is done with it while the file loads
 * - `open`: by any use that gets hold of it or of a member
 */
type Shape = "primitive" | "fixed" | "flat" | "package" | "open";

export interface UnitGraph {
  /** The units that `root` names, directly or not. */
  reach(root: Unit): Set<Unit>;
  /** Those, and every unit that may change what they hold. */
  influences(root: Unit): Set<Unit>;
  declarationsOf(name: string): Unit[];
}

export function linkUnits(units: Unit[], isApi: IsApi, isInert: IsApi): UnitGraph {
  const declarations = new Map<string, Unit[]>();
  const users = new Map<string, { unit: Unit; use: Use }[]>();
  for (const unit of units) {
    for (const name of unit.names) append(declarations, name, unit);
    for (const use of unit.uses) append(users, use.name, { unit, use });
  }
  const declarationsOf = (name: string): Unit[] => declarations.get(name) ?? [];
  const usersOf = (name: string): { unit: Unit; use: Use }[] => users.get(name) ?? [];

  const hasProperties = (name: string): boolean => usersOf(name).some(({ use }) => use.member !== undefined);
  const isApiName = (name = ""): boolean => declarationsOf(name).some(({ from }) => from && isApi(from.id));

  const shapes = new Map<string, Shape>();
  function shapeOfName(name: string): Shape {
    if (!shapes.has(name)) {
      // Stands while the answer is worked out, which ends cycles.
      shapes.set(name, "open");
      const [unit, ...others] = declarationsOf(name);
      const simple = unit?.value && others.length === 0 && (!unit.node.id || unit.node.id.type === "Identifier");
      if (unit?.from) shapes.set(name, isInert(unit.from.id) ? "fixed" : "package");
      else if (simple && !usersOf(name).some(({ use }) => use.access === "write"))
        shapes.set(name, isFunction(unit.value!) && hasProperties(name) ? "open" : shapeOf(unit.value));
    }
    return shapes.get(name)!;
  }

  function shapeOf(node: Node | null | undefined): Shape {
    if (!node || /^(?:TemplateLiteral|BinaryExpression|UnaryExpression)$/.test(node.type)) return "primitive";
    // A global or sticky regular expression keeps its position between calls.
    if (node.regex) return /[gy]/.test((node.regex as { flags: string }).flags) ? "open" : "fixed";
    if (node.type === "Literal") return "primitive";
    if (node.type === "Identifier") return shapeOfName(node.name!) === "primitive" ? "primitive" : "open";
    if (isFunction(node)) return "fixed";
    const members = node.elements ?? node.properties?.map((property) => (property.value as Node) ?? property);
    if (members) return members.every((member) => shapeOf(member) === "primitive") ? "flat" : "open";
    if (node.type === "NewExpression" && /^(?:Set|Map)$/.test(node.callee!.name ?? "")) {
      const [list] = node.arguments!;
      const parts = node.callee!.name === "Map" ? list?.elements : [list];
      return parts?.every((part) => shapeOf(part) === "flat") ? "flat" : "open";
    }
    return node.type === "CallExpression" && makesFixedValue(node) ? "fixed" : "open";
  }

  function makesFixedValue(call: Node): boolean {
    let base = call;
    while (base.callee ?? base.object) base = (base.callee ?? base.object)!;
    const from = declarationsOf(base.name ?? "")[0]?.from;
    if (!from || !isApi(from.id)) return false;
    return !/^definePipeline(?:Route|Source)?$|Store$|parse|decode/i.test(keyOf(call.callee!) ?? from.name ?? "");
  }

  /** False where the use is only reached from a route's functions, which run later. */
  function runsAtLoad(unit: Unit, use: Use, seen = new Set<Unit>()): boolean {
    if (!use.deferred) return !isApiName(use.optionOf);
    if (seen.has(unit)) return false;
    seen.add(unit);
    if (!unit.value || !isFunction(unit.value)) return !isApiName(unit.value?.callee?.name);
    return unit.names.flatMap(usersOf).some((user) => runsAtLoad(user.unit, user.use, seen));
  }

  function mayChange(unit: Unit, use: Use): boolean {
    const { name, access } = use;
    if (access === "write") return true;
    const shape = shapeOfName(name);
    if (shape === "package") return runsAtLoad(unit, use);
    return shape === "open" ? access !== "inspect" : shape === "flat" && access === "escape";
  }

  /** `found`, and the units that decide whether and with what they run. Units that only pass a value on drop out. */
  function withCallers(found: Unit[]): Unit[] {
    const all = new Set(found);
    for (const unit of all) {
      for (const user of unit.names.flatMap(usersOf)) if (user.use.access !== "inspect") all.add(user.unit);
    }
    return [...all].filter((unit) => !unit.inert);
  }

  const writers = new Map<Unit, Unit[]>();
  function writersOf(unit: Unit): Unit[] {
    if (!writers.has(unit)) {
      // Each name from a package is a way to the same state.
      const peers = unit.from ? units.filter(({ from }) => from?.id === unit.from!.id) : [unit];
      const changing = peers
        .flatMap(({ names }) => names.flatMap(usersOf))
        .filter((user) => mayChange(user.unit, user.use));
      writers.set(unit, withCallers(changing.map((user) => user.unit)));
    }
    return writers.get(unit)!;
  }

  const touchesGlobals = (use: Use): boolean =>
    !declarations.has(use.name) && (use.access === "write" || use.name === "eval");
  const everywhere = [
    ...units.filter((unit) => unit.effect),
    ...withCallers(units.filter((unit) => unit.uses.some(touchesGlobals))),
  ];
  const named = (unit: Unit): Unit[] => unit.uses.flatMap(({ name }) => declarationsOf(name));

  return {
    declarationsOf,
    reach: (root) => closure([root], named),
    influences: (root) => closure([root, ...everywhere], (unit) => [...named(unit), ...writersOf(unit)]),
  };
}

function closure(start: Unit[], next: (unit: Unit) => Unit[]): Set<Unit> {
  const all = new Set(start);
  for (const unit of all) for (const other of next(unit)) all.add(other);
  return all;
}

function append<Value>(map: Map<string, Value[]>, key: string, value: Value): void {
  if (!map.get(key)?.push(value)) map.set(key, [value]);
}
