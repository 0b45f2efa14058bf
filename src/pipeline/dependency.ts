export type PipelineDependency = `route:${string}` | `artifact:${string}:${string}`;

export type ParsedDependency =
  | { type: "route"; routeId: string }
  | { type: "artifact"; routeId: string; artifactName: string };

export function parseDependency(dependency: string): ParsedDependency {
  const [type, routeId, ...name] = String(dependency).split(":");
  const artifactName = name.join(":");
  if (type === "route" && routeId && name.length === 0) return { type, routeId };
  if (type === "artifact" && routeId && artifactName) return { type, routeId, artifactName };
  throw new Error(`Invalid dependency "${dependency}": write "route:<id>" or "artifact:<route>:<name>"`);
}
