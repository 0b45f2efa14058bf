import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { CHECKOUT, tempProject } from "./build.ts";

/** A copy of the playground as a project, without what earlier builds left in it. */
export function copyPlayground() {
  const root = tempProject();
  const filter = (path) => !["dist", "node_modules", ".ucd"].includes(basename(path));
  cpSync(join(CHECKOUT, "playground"), root, { recursive: true, filter });
  return root;
}
