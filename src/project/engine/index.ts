// The engine's one door for code that must not load it until it is needed.
export { Properties } from "./properties.ts";
export { Reader } from "./reader.ts";
export { routeGraph } from "./route-graph.ts";
