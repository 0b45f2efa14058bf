import { parseDependency } from "../../pipeline/dependency.ts";
import type { PipelineRouteDefinition as Route } from "../../pipeline/route.ts";
import { findPropertyNames } from "../aliases.ts";
import { specOf } from "../catalogue.ts";
import { LooseIndex } from "../loose.ts";

/** What the user's routes need of each other: by `depends` within a pipeline, and by `from` across all of them. */
export class Needs {
  readonly #pipelines: readonly (readonly Route[])[];
  readonly #version: string;

  constructor(pipelines: readonly (readonly Route[])[], version: string) {
    this.#pipelines = pipelines;
    this.#version = version;
  }

  /** The route that says it provides a property. One that reads its own name means the built-in property. */
  providerOf(name: string, asker: Route): Route | undefined {
    const others = this.#pipelines.flat().filter((route) => route !== asker);
    const aliases = findPropertyNames(name, { version: this.#version })?.aliases ?? [];
    return new LooseIndex(others, ({ provides = [] }) => provides).findAny([name, ...aliases]);
  }

  /** The route that replaces what a built-in property builds on. */
  #providerOfBase(name: string, asker: Route): Route | undefined {
    const base = specOf(findPropertyNames(name, { version: this.#version })?.builtinName)?.base;
    return base === undefined ? undefined : this.providerOf(base, asker);
  }

  /**
   * All that the routes need, at any distance, each with the route that led to it. `viaBuiltins` counts in what the
   * built-in properties that they read may build on.
   */
  below(routes: readonly Route[], { viaBuiltins = false } = {}): Map<Route, Route> {
    const found = new Map<Route, Route>();
    const pending = new Set(routes);
    for (const route of pending) {
      const siblings = this.#pipelines.find((each) => each.includes(route)) ?? [];
      const ids = route.depends?.map((dependency) => parseDependency(dependency).routeId) ?? [];
      const providers =
        route.derivedFrom?.flatMap(
          (name) => this.providerOf(name, route) ?? ((viaBuiltins && this.#providerOfBase(name, route)) || []),
        ) ?? [];
      for (const needed of [...siblings.filter(({ id }) => ids.includes(id)), ...providers]) {
        if (!found.has(needed)) found.set(needed, route);
        pending.add(needed);
      }
    }
    return found;
  }

  /** Throws if the route needs itself, for which it would wait without end. */
  refuseCycle(route: Route): void {
    const leads = this.below([route]);
    if (!leads.has(route)) return;
    const cycle = [route];
    do cycle.unshift(leads.get(cycle[0]!)!);
    while (cycle[0] !== route);
    throw new Error(`Circular dependency, a cycle of properties: ${cycle.map(({ id }) => id).join(" -> ")}`);
  }
}
