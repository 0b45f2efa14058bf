import type { ViteDevServer } from "vite";
import type { Project } from "../project/project.ts";
import { serveInspector } from "./inspector/index.ts";

/** All that the plugin adds to a dev server. Builds never load this file. */
export function serve(server: ViteDevServer, project: Project): void {
  serveInspector(server, project);
  server.watcher.add(project.watchPaths);
}
