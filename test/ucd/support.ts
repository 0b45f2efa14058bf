import { bundle, importing } from "../helpers/build.ts";
import { tempDir } from "../helpers/files.ts";

/** Builds one id from a folder that holds `files`. */
export function read(id, files) {
  const root = tempDir(Object.fromEntries(Object.entries(files).map(([path, content]) => [`vendor/${path}`, content])));
  return bundle(importing({ table: id }), { sources: ["vendor"], lockfile: false }, { root });
}

export const tableOf = async (id, files) => (await read(id, files)).exports.table;
