import { zipSync } from "fflate";
import { json } from "./server.ts";

/** A small file in the UCD's style, whose header names it and its version. */
export function dataFile(version, path, rows = "0041;A\n") {
  return `# ${path.replace(/^.*\/|\.txt$/g, "")}-${version}.txt\n# Date: today\n\n${rows}`;
}

export function zipOf(files, options = {}) {
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])), options);
}

/** For `serveFiles`: a version's files, by paths like `emoji/emoji-data.txt`, as unicode.org has them. */
export function publicFiles(version, files) {
  const entries = Object.entries({ ...files, "UCD.zip": zipOf(files) });
  return Object.fromEntries(entries.map(([path, content]) => [`${version}/ucd/${path}`, content]));
}

/** For `serveFiles`: the UCD.js API over `{ [version]: { [path]: content } }`. */
export function apiFiles(versions, root = "api/v1") {
  const endpoints = {
    files: `/${root}/files`,
    versions: `/${root}/versions`,
    manifest: `/${root}/versions/{version}/manifest`,
  };
  const served = {
    ".well-known/ucd-config.json": json({ version: "0.1", endpoints }),
    [`${root}/versions`]: json(Object.keys(versions).map((version) => ({ version, date: null, type: "stable" }))),
  };
  for (const [version, files] of Object.entries(versions)) {
    served[`${root}/versions/${version}/file-tree`] = json(treeOf(Object.keys(files), `/${version}/ucd/`));
    for (const [path, content] of Object.entries(files)) served[`${root}/files/${version}/ucd/${path}`] = content;
  }
  return served;
}

function treeOf(paths, folder) {
  return [...new Set(paths.map((path) => path.split("/")[0]))].map((name) => {
    const below = paths.filter((path) => path.startsWith(`${name}/`)).map((path) => path.slice(name.length + 1));
    if (below.length === 0) return { type: "file", name, path: folder + name, lastModified: null };
    return { type: "directory", name, path: `${folder}${name}/`, children: treeOf(below, `${folder}${name}/`) };
  });
}
