import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { bodyFinder } from "../../codegen/declarations/patterns.ts";
import type { ClientTypes } from "../../codegen/declarations/project.ts";
import { builtFile } from "../../support/paths.ts";
import { PLUGIN_NAME } from "../errors.ts";

export const CLIENT_FILE: string = fileURLToPath(builtFile("../client.d.ts"));

let bodyOf: ClientTypes["bodyOf"] | undefined;

/** The package's client.d.ts, for a declaration file at `path`. */
export function clientTypesFor(path: string): ClientTypes {
  // Where the plugin comes with a preset or a framework, the project may not see it by its name.
  const folders = createRequire(path).resolve.paths(PLUGIN_NAME) ?? [];
  const isSeen = folders.some((folder) => folder.endsWith("node_modules") && existsSync(join(folder, PLUGIN_NAME)));
  const place = relative(dirname(path), CLIENT_FILE).replaceAll("\\", "/");
  return {
    reference: `/// <reference ${isSeen ? `types="${PLUGIN_NAME}/client"` : `path="${place}"`} />`,
    bodyOf: (bodyOf ??= bodyFinder(readFileSync(CLIENT_FILE, "utf8"))),
  };
}
