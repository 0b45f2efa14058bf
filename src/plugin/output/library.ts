import type { OutputBundle } from "rolldown";
import type { Context } from "../host.ts";
import { PREFIX } from "../../modules/ids.ts";

/** Rolldown heads each module with its id, in a comment. In a library, that would look like a need for the plugin. */
export function relabelModules(code: string): { code: string; map: null } {
  return { code: code.replace(/^(\s*\/\/(?:#region)? )\\0virtual:ucd[/-]/gm, "$1Unicode "), map: null };
}

/** A declaration bundler such as tsdown's keeps an import that it can't follow. */
export function warnOfLeaks(context: Context, bundle: OutputBundle): void {
  for (const [fileName, file] of Object.entries(bundle)) {
    const isDeclarations = file.type === "chunk" && /\.d\.[cm]?ts$/.test(fileName);
    const id = isDeclarations && file.imports.find((each) => each.startsWith(PREFIX));
    if (!id) continue;
    context.warn(
      `${fileName} imports "${id}", which the library's users can't resolve. Don't re-export from it: import what you need, and export a constant or a function of your own.`,
    );
  }
}
