import { gzipSync } from "node:zlib";
import { Header } from "tar";
import { onTestFinished, vi } from "vitest";
import { tempDir } from "../helpers/files.ts";
import { json, reply, startServer } from "../helpers/server.ts";

export const MAIN = "main.ucd-pipeline.ts";

/** A pipeline file whose pipeline has the id `expression`. `head` starts on line 1. */
export function pipelineFile(expression = '"plain"', head = "") {
  return `${head}
import { definePipeline } from "vite-plugin-ucd/pipeline";
export const pipeline = definePipeline({ id: ${expression}, versions: ["16.0.0"], routes: [] });
`;
}

/** The files of an ES module package in `folder`. */
export function npmPackage(folder, code, manifest = {}) {
  const name = folder.split("/").at(-1);
  return {
    [`${folder}/package.json`]: JSON.stringify({
      name,
      version: "1.0.0",
      type: "module",
      exports: "./index.js",
      ...manifest,
    }),
    [`${folder}/index.js`]: code,
  };
}

/** A .tar.gz of `entries`: by path, a file's text or the fields of another kind of entry. */
export function tarball(entries) {
  const blocks = Object.entries(entries).flatMap(([path, entry]) => {
    const body = Buffer.from(typeof entry === "string" ? entry : "");
    const header = new Header({
      path,
      type: "File",
      mode: 0o644,
      size: body.length,
      ...(typeof entry === "object" && entry),
    });
    header.encode();
    return [header.block, body, Buffer.alloc(-body.length & 511)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}

/** Both providers' APIs on loopback, with an empty cache. `refs` has commits by ref, `archives` bytes or handlers by commit. */
export async function startHost(refs, archives) {
  const server = await startServer((request, response) => {
    const ref = /\/commits\/([^/]+)$/.exec(request.url)?.[1];
    const sha = ref ? refs[decodeURIComponent(ref)] : /(?:tarball\/|sha=)(\w+)$/.exec(request.url)?.[1];
    let answer = ref ? sha : archives[sha];
    if (typeof answer === "string") answer = json({ [request.url.startsWith("/github") ? "sha" : "id"]: sha });
    if (Buffer.isBuffer(answer)) answer = reply(200, answer);
    (answer ?? json({ message: "Not Found" }, 404))(request, response);
  });
  const config = tempDir();
  vi.stubEnv("XDG_CONFIG_HOME", config);
  vi.stubEnv("UCD_GITHUB_API_URL", `${server.url}/github`);
  vi.stubEnv("UCD_GITLAB_API_URL", `${server.url}/gitlab/`);
  vi.stubEnv("GITHUB_TOKEN", "");
  vi.stubEnv("GITLAB_TOKEN", "");
  onTestFinished(() => vi.unstubAllEnvs());
  return { ...server, config, cache: `${config}/ucd/cache/repos` };
}
