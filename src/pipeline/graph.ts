import type { FileContext } from "./file.ts";
import type { InputFile } from "./inputs.ts";
import type { RouteResult } from "./result.ts";

export type PipelineGraphNode = { id: string } & (
  | { type: "source"; sourceId: string; version: string }
  | { type: "file"; file: FileContext }
  | { type: "route"; routeId: string }
  | { type: "artifact"; artifactId: string }
  | { type: "output"; outputIndex: number; property?: string }
);

export interface PipelineGraphEdge {
  from: string;
  to: string;
  type: "provides" | "matched" | "parsed" | "resolved" | "uses-artifact";
}

export interface PipelineGraph {
  nodes: PipelineGraphNode[];
  edges: PipelineGraphEdge[];
}

/** Collects what a run did. Edges point the way that data flows. */
export class GraphBuilder {
  readonly #nodes = new Map<string, PipelineGraphNode>();
  readonly #edges = new Map<string, PipelineGraphEdge>();
  #outputCount = 0;

  addArtifact(version: string, artifactId: string, files: readonly InputFile[] = []): string {
    const id = this.#node({ id: `artifact:${version}:${artifactId}`, type: "artifact", artifactId });
    for (const input of files) this.#edge(this.#file(version, input), id, "parsed");
    return id;
  }

  /** `listed` tells whether its outputs are in the run's `data`. */
  addRoute({ route, version, tasks, outputs, scope }: RouteResult, listed: boolean): void {
    const id = this.#node({ id: `route:${version}:${route.id}`, type: "route", routeId: route.id });
    for (const { input, result } of tasks) {
      const file = this.#file(version, input);
      this.#edge(file, id, "matched");
      if (!result) continue;
      this.#edge(file, id, "parsed");
      for (const name of Object.keys(result.artifacts))
        this.#edge(id, this.addArtifact(version, `${route.id}:${name}`), "resolved");
      const declared = (route.depends ?? []).flatMap((dependency) => /^artifact:(.+)/.exec(dependency)?.[1] ?? []);
      for (const key of [...declared, ...result.reads]) {
        if (scope.has(key) && !key.startsWith(":")) this.#edge(this.addArtifact(version, key), id, "uses-artifact");
      }
    }
    for (const output of listed ? outputs : []) {
      const outputIndex = this.#outputCount++;
      const property = (output as { property?: unknown } | null)?.property;
      const named = typeof property === "string" ? { property } : {};
      this.#edge(
        id,
        this.#node({ id: `output:${version}:${outputIndex}`, type: "output", outputIndex, ...named }),
        "resolved",
      );
    }
  }

  finish(): PipelineGraph {
    return { nodes: [...this.#nodes.values()], edges: [...this.#edges.values()] };
  }

  #file(version: string, { file, source }: InputFile): string {
    const from = this.#node({ id: `source:${version}:${source.id}`, type: "source", sourceId: source.id, version });
    const id = this.#node({ id: `file:${version}:${file.path}`, type: "file", file });
    this.#edge(from, id, "provides");
    return id;
  }

  #node(node: PipelineGraphNode): string {
    this.#nodes.set(node.id, node);
    return node.id;
  }

  #edge(from: string, to: string, type: PipelineGraphEdge["type"]): void {
    this.#edges.set(JSON.stringify([from, to, type]), { from, to, type });
  }
}
