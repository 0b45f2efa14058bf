import { messageOf } from "../support/errors.ts";
import { displayPath } from "../support/paths.ts";

export const PLUGIN_NAME = "vite-plugin-ucd";

/** An error as the user sees it: whose it is, and which import led to it. */
export function pluginError(error: unknown, origin?: { root: string; importer: string | undefined }): Error {
  const importer =
    origin?.importer === undefined
      ? ""
      : `\n  imported by ${displayPath(origin.root, origin.importer).replaceAll("\0", "")}`;
  const wrapped = new Error(`[${PLUGIN_NAME}] ${messageOf(error)}${importer}`);
  // Frames inside this package would only bury the message.
  wrapped.stack = `Error: ${wrapped.message}`;
  return wrapped;
}
