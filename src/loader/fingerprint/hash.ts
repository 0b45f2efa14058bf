import { createHash } from "node:crypto";
import { isBuiltin } from "node:module";
import type { External } from "../imports.ts";
import type { UnitGraph } from "./graph.ts";
import { identifyPackage } from "./packages.ts";
import { isPureBuiltin, isPureGlobal } from "./purity.ts";
import type { Unit } from "./units.ts";

/** Gives a function from a unit to its hash, or to undefined where it may depend on what no hash sees. */
export function createUnitHasher(
  code: string,
  graph: UnitGraph,
  externals: ReadonlyMap<string, External>,
): (unit: Unit) => string | undefined {
  const identify = memoize((id: string): string | undefined => {
    const external = externals.get(id);
    return external ? identifyPackage(external) : isBuiltin(id) ? id : undefined;
  });

  function isPure(unit: Unit): boolean {
    if (unit.located || unit.imports.some((id) => isBuiltin(id) && !isPureBuiltin(id, undefined))) return false;
    return unit.uses.every(({ name, member }) => {
      const [declaration] = graph.declarationsOf(name);
      if (!declaration) return isPureGlobal(name, member);
      const { from } = declaration;
      return !from || !isBuiltin(from.id) || isPureBuiltin(from.id, from.name ?? member);
    });
  }

  return memoize((unit: Unit) => {
    if (!isPure(unit)) return undefined;
    let text = unit.from && unit.effect ? "" : code.slice(unit.node.start, unit.node.end);
    for (const id of unit.from ? [unit.from.id] : unit.imports) {
      const identity = identify(id);
      if (!identity) return undefined;
      text = `${text.replaceAll(JSON.stringify(id), "")}\n${identity}`;
    }
    return sha256(text);
  });
}

export function sha256(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key)!;
  };
}
