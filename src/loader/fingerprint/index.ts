import { isBuiltin } from "node:module";
import MagicString from "magic-string";
import type { Plugin } from "rolldown";
import { fingerprintOf, setFingerprint } from "../../pipeline/fingerprint.ts";
import type { Node } from "../ast.ts";
import type { External } from "../imports.ts";
import { linkUnits } from "./graph.ts";
import type { UnitGraph } from "./graph.ts";
import { createUnitHasher, sha256 } from "./hash.ts";
import { isKnownLibrary } from "./packages.ts";
import { splitIntoUnits } from "./units.ts";
import type { Unit } from "./units.ts";

interface Fingerprinter {
  /** Splits the bundle into units, and makes each unit that could yield a route report its value. */
  plugin: Plugin;
  /** What the bundle reports to. */
  hooks: object;
  /** Fingerprints the routes that have no fingerprint and can have one. */
  sign(routes: readonly object[]): void;
}

/**
 * A route's fingerprint covers the unit of the bundle that made it, and all that may influence that unit. For a
 * route that no one unit made, it covers the whole bundle.
 */
export function createFingerprinter(externals: ReadonlyMap<string, External>): Fingerprinter {
  const isApi = (id: string): boolean => externals.has(id) && isKnownLibrary(externals.get(id)!);
  const origins = new Map<unknown, { unit: Unit; position: number }>();
  let code = "";
  let units: Unit[] = [];

  const plugin: Plugin = {
    name: "ucd-fingerprints",
    renderChunk(chunkCode) {
      code = chunkCode;
      units = splitIntoUnits(this.parse(code) as unknown as Node, isApi);
      const text = new MagicString(code);
      for (const [index, { value }] of units.entries()) {
        if (!value || !/^(?:Call|Object|Await|Member|Conditional)Expression$|^Identifier$/.test(value.type)) continue;
        text.appendRight(value.start, `import.meta.ucd.made(${index}, `).appendLeft(value.end, ")");
      }
      return { code: text.toString(), map: text.generateMap({ hires: "boundary" }).toString() };
    },
  };

  function made(index: number, value: unknown): unknown {
    for (const [position, item] of (Array.isArray(value) ? value : [value]).entries()) {
      if (typeof item === "object" && !origins.has(item)) origins.set(item, { unit: units[index]!, position });
    }
    return value;
  }

  function sign(routes: readonly object[]): void {
    const graph = linkUnits(units, isApi, (id) => isApi(id) || isBuiltin(id));
    const hashOf = createUnitHasher(code, graph, externals);
    const open = [...new Set(routes)].filter((route) => !fingerprintOf(route) && Object.isExtensible(route));
    const entangled = findEntangled(
      open.map((route) => (origins.has(route) ? graph.reach(origins.get(route)!.unit) : new Set(units))),
      graph,
    );
    for (const [index, route] of open.entries()) {
      if (entangled[index]) continue;
      const origin = origins.get(route);
      const influences = origin && graph.influences(origin.unit);
      const covered = influences ? units.filter((unit) => influences.has(unit)) : units;
      const hashes = covered.map(hashOf);
      if (hashes.includes(undefined)) continue;
      const place = origin ? [covered.indexOf(origin.unit), origin.position] : index;
      // \p{…}, normalize() and case conversion follow the Unicode version of the running Node.
      setFingerprint(route, sha256(JSON.stringify([process.versions.unicode, place, hashes])));
    }
  }

  return { plugin, hooks: { made }, sign };
}

/**
 * For the units that each route reaches, whether it shares a variable that a route writes to as it runs. Served from
 * a cache, the writer would leave the reader with nothing.
 */
function findEntangled(reaches: Set<Unit>[], graph: UnitGraph): boolean[] {
  const shared = [...new Set(reaches.flatMap((reach) => [...reach]))]
    .flatMap((unit) => unit.uses.filter((use) => use.access === "write" && use.deferred))
    .flatMap((use) => graph.declarationsOf(use.name))
    .filter((unit) => !unit.from && reaches.filter((reach) => reach.has(unit)).length > 1);
  return reaches.map((reach) => shared.some((unit) => reach.has(unit)));
}
