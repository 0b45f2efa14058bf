import type { OutputBundle } from "rolldown";
import { PLUGIN_NAME } from "../../modules/errors.ts";
import { PREFIX } from "../../modules/ids.ts";
import type { Context } from "../host.ts";

/** Warns of the plugin's ids that stay in the output, where nothing will resolve them. */
export async function warnOfLeaks(context: Context, bundle: OutputBundle, root: string): Promise<void> {
  for (const [fileName, file] of Object.entries(bundle)) {
    if (file.type !== "chunk") continue;
    const id = [...file.imports, ...file.dynamicImports].find((each) => each.startsWith(PREFIX));
    if (!id) continue;
    // A declaration bundler such as tsdown's keeps an import that it can't follow.
    if (/\.d\.[cm]?ts$/.test(fileName)) {
      context.warn(
        `${fileName} imports "${id}", which the library's users can't resolve. Don't re-export from it: import what you need, and export a constant or a function of your own.`,
      );
    } else if (!(await import("../dependents.ts")).hasPluginAsPeer(root)) {
      context.warn(
        `${fileName} imports "${id}", because the option "external" matches it. To bundle the table, exempt the ids that start with "${PREFIX}". To leave it to your users' builds, add ${PLUGIN_NAME} to "peerDependencies".`,
      );
    }
  }
}
