import { byName, definePipeline, definePipelineRoute, standardParser } from "vite-plugin-ucd/pipeline";
import { memorySource } from "../helpers/samples.ts";

export const FILES = { "A.txt": "0041; x\n0042; y\n", "extracted/B.txt": "0001; b\n", "C.md": "prose\n" };

export const route = (id, resolver, fields) =>
  definePipelineRoute({ id, filter: byName("A.txt"), parser: standardParser, resolver, ...fields });

export const pipeline = (routes, options) =>
  definePipeline({ versions: ["16.0.0"], inputs: [memorySource(FILES)], routes, ...options });

/** Runs a pipeline, and adds the ids of the routes whose resolvers ran. */
export async function traced(definition, options) {
  const events = [];
  const result = await definition.run({ ...options, onEvent: (event) => events.push(event) });
  return {
    ...result,
    events,
    ran: events.filter(({ type }) => type === "resolve:start").map(({ routeId }) => routeId),
  };
}

/** A logger that keeps each call as its level and arguments. */
export function recordingLogger() {
  const lines = [];
  const levels = ["debug", "info", "warn", "error"].map((level) => [level, (...args) => lines.push([level, ...args])]);
  return { lines, logger: Object.fromEntries(levels) };
}
