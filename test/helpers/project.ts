import { resolveOptions } from "../../src/project/options.ts";
import { Project } from "../../src/project/project.ts";
import { embeddedSource } from "../../src/sources/embedded.ts";

/** A project that makes no request and writes nothing. Unless given sources, it has the embedded data alone. */
export function quietProject(options = {}) {
  const quiet = { offline: true, lockfile: false, cacheDir: false, pipelines: [], sources: [embeddedSource()] };
  return new Project(resolveOptions({ ...quiet, ...options }, process.cwd()));
}
