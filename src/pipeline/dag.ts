import { parseDependency } from "./dependency.ts";
import type { RouteResult } from "./result.ts";
import type { PipelineRouteDefinition } from "./route.ts";
import type { Readable } from "./scope.ts";
import { didYouMean } from "../support/suggest.ts";

export interface DAGNode {
  id: string;
  dependencies: Set<string>;
  dependents: Set<string>;
  /** As `"<route>:<name>"`. */
  emittedArtifacts: Set<string>;
}

export interface DAG {
  nodes: Map<string, DAGNode>;
  /** Each route comes after all that it depends on. */
  executionOrder: string[];
}

export interface DAGError {
  type: "cycle" | "missing-route" | "missing-artifact" | "duplicate-route";
  message: string;
  details: { routeId?: string; dependencyId?: string; cycle?: string[] };
}

export interface DAGResult {
  valid: boolean;
  errors: DAGError[];
  dag?: DAG;
}

/** A pipeline at work. */
export interface Running {
  routes: readonly PipelineRouteDefinition[];
  /** Runs one of them, or one of the library's. Throws if the route failed. */
  run(route: PipelineRouteDefinition, version: string): Promise<RouteResult>;
}

/** Routes that may be depended on without being listed. */
export interface RouteLibrary {
  get(id: string): PipelineRouteDefinition | undefined;
  ids(): string[];
  /** The table of a property that the derived property `asker` reads. */
  lookUp?(name: string, version: string, asker: PipelineRouteDefinition, run: Running): Promise<Readable>;
}

export function checkGraph(routes: readonly PipelineRouteDefinition[], library?: RouteLibrary): DAGResult {
  const errors: DAGError[] = [];
  const nodes = new Map<string, DAGNode>();
  const pending: PipelineRouteDefinition[] = [];
  const add = (route: PipelineRouteDefinition): DAGNode => {
    const emittedArtifacts = new Set(Object.keys(route.emits ?? {}).map((name) => `${route.id}:${name}`));
    const node: DAGNode = { id: route.id, dependencies: new Set(), dependents: new Set(), emittedArtifacts };
    nodes.set(route.id, node);
    pending.push(route);
    return node;
  };
  for (const route of routes) {
    const routeId = route.id;
    if (!nodes.has(routeId)) add(route);
    else errors.push({ type: "duplicate-route", message: `Duplicate route id "${routeId}"`, details: { routeId } });
  }

  // The loop also visits the library routes that it adds.
  for (const { id: routeId, depends = [] } of pending) {
    for (const dependency of depends.map(parseDependency)) {
      const borrowed = nodes.has(dependency.routeId) ? undefined : library?.get(dependency.routeId);
      const target = borrowed ? add(borrowed) : nodes.get(dependency.routeId);
      if (!target) {
        const others = [...nodes.keys(), ...(library?.ids() ?? [])].filter((id) => id !== routeId);
        const message = `Route "${routeId}" depends on the missing route "${dependency.routeId}".${didYouMean(dependency.routeId, others)}`;
        errors.push({ type: "missing-route", message, details: { routeId, dependencyId: dependency.routeId } });
        continue;
      }
      const key = dependency.type === "artifact" && `${target.id}:${dependency.artifactName}`;
      if (key && !target.emittedArtifacts.has(key)) {
        const message = `Route "${routeId}" depends on the missing artifact "${key}".${didYouMean(key, target.emittedArtifacts)}`;
        errors.push({ type: "missing-artifact", message, details: { routeId, dependencyId: key } });
      }
      nodes.get(routeId)!.dependencies.add(target.id);
      target.dependents.add(routeId);
    }
  }

  const executionOrder = layersOf(nodes).flat();
  if (executionOrder.length < nodes.size) {
    const cycle = findCycle(nodes, new Set(executionOrder));
    errors.push({
      type: "cycle",
      message: `Circular dependency, a cycle of routes: ${cycle.join(" -> ")}`,
      details: { cycle },
    });
  }
  return errors.length > 0 ? { valid: false, errors } : { valid: true, errors, dag: { nodes, executionOrder } };
}

/** Groups of routes, each of which depends only on earlier groups. */
export function getExecutionLayers(dag: DAG): string[][] {
  return layersOf(dag.nodes);
}

/** Leaves out the routes on or behind a cycle. */
function layersOf(nodes: Map<string, DAGNode>): string[][] {
  const waiting = new Map([...nodes.values()].map((node) => [node.id, node.dependencies.size]));
  const isFreed = (id: string): boolean => waiting.set(id, waiting.get(id)! - 1).get(id) === 0;
  const layers: string[][] = [];
  let layer = [...nodes.keys()].filter((id) => waiting.get(id) === 0);
  while (layer.length > 0) {
    layers.push(layer);
    layer = layer.flatMap((id) => [...nodes.get(id)!.dependents].filter(isFreed));
  }
  return layers;
}

/** Every route left unordered depends on another such route, so following them has to come round. */
function findCycle(nodes: Map<string, DAGNode>, ordered: Set<string>): string[] {
  const firstUnordered = (ids: Iterable<string>): string => [...ids].find((id) => !ordered.has(id))!;
  const path: string[] = [];
  let id = firstUnordered(nodes.keys());
  while (!path.includes(id)) {
    path.push(id);
    id = firstUnordered(nodes.get(id)!.dependencies);
  }
  return [...path.slice(path.indexOf(id)), id];
}
