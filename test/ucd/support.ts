import { bundle, importing } from "../helpers/build.ts";
import { withChecks } from "../helpers/docs.ts";
import { tempDir } from "../helpers/files.ts";

/** Builds one id from a folder that holds `files`. */
export function read(id, files) {
  const root = tempDir(Object.fromEntries(Object.entries(files).map(([path, content]) => [`vendor/${path}`, content])));
  return bundle(importing({ table: id }), { sources: ["vendor"], lockfile: false }, { root });
}

export const tableOf = async (id, files) => (await read(id, files)).exports.table;

/** Builds and runs an example of the docs, and counts its stated results. One that doesn't hold throws. */
export async function checksHeld(code, options) {
  const counting = withChecks(code).replaceAll('console.log("holds")', "held++");
  return (await bundle(`export let held = 0;\n${counting}`, options)).exports.held;
}
