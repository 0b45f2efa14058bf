import * as z from "zod/mini";
import { httpUrl, jsonOf, request, RequestError, statusError, urlBelow } from "../fs/request.ts";
import type { RequestLimits } from "../fs/request.ts";
import { noData } from "./errors.ts";
import { pathInVersion } from "./paths.ts";
import { IMPOSTOR_ADVICE, impostorFor } from "./plausible.ts";

/** What `/.well-known/ucd-config.json` holds. */
export interface UCDEndpointConfig {
  version: string;
  endpoints: { files: string; versions: string; manifest: string };
}

export interface UnicodeVersion {
  version: string;
  documentationUrl?: string;
  date?: string | null;
  url?: string;
  mappedUcdVersion?: string | null;
  type?: string;
}

export interface FileTreeNode {
  type: "file" | "directory";
  name: string;
  path: string;
  children?: FileTreeNode[];
}

export interface UCDManifest {
  expectedFiles: { name: string; path: string; storePath: string }[];
}

export const DEFAULT_ENDPOINTS: UCDEndpointConfig = {
  version: "0.1",
  endpoints: { files: "/api/v1/files", versions: "/api/v1/versions", manifest: "/api/v1/versions/{version}/manifest" },
};

export const EMPTY_TREE = "the file tree is empty, as the UCD.js API gives it when its own upstream fails";

const text = z.string();
const configSchema = z.looseObject({
  version: text,
  endpoints: z.looseObject({ files: text, versions: text, manifest: text }),
});

export const versionsSchema: z.ZodMiniType<UnicodeVersion[]> = z.array(z.looseObject({ version: text }));

export const treeSchema: z.ZodMiniType<FileTreeNode[]> = z.array(
  z.looseObject({
    type: z.enum(["file", "directory"]),
    name: text,
    path: text,
    children: z.optional(z.lazy(() => treeSchema)),
  }),
);

export const manifestSchema: z.ZodMiniType<UCDManifest> = z.looseObject({
  expectedFiles: z.array(z.looseObject({ name: text, path: text, storePath: text })),
});

export function isEndpointConfig(value: unknown): value is UCDEndpointConfig {
  return configSchema.safeParse(value).success;
}

export function parseReply<T>(schema: z.ZodMiniType<T>, body: Uint8Array, url: string | URL): T {
  const json = jsonOf(body);
  const result = schema.safeParse(json);
  if (result.success) return result.data;
  const where = result.error.issues[0]!.path.join(" > ") || "its top";
  const what =
    json === undefined ? (impostorFor("", body) ?? "no JSON") : `not in the UCD.js API's format, at ${where}`;
  throw noData(new RequestError(url, `the reply is ${what}`, IMPOSTOR_ADVICE));
}

/** Reads a server's endpoints. With `fallback`, a server that publishes none is taken to have those. */
export async function discoverEndpoints(
  origin: URL,
  limits: RequestLimits,
  fallback?: UCDEndpointConfig,
): Promise<UCDEndpointConfig> {
  const reply = await request(urlBelow(origin, ".well-known/ucd-config.json"), limits);
  if (reply.status === 404 && fallback) return fallback;
  if (reply.status !== 200) throw statusError(reply);
  return parseReply(configSchema, reply.body, reply.url);
}

/** The URL of `path` below an endpoint, which is a path on `origin` or a URL of its own. */
export function endpointUrl(origin: URL, endpoint: string, path = ""): URL {
  return urlBelow(httpUrl(endpoint) ?? urlBelow(origin, endpoint), path);
}

/** The files in a version's tree, like `emoji/emoji-data.txt`. They come from outside: check them before use. */
export function pathsInTree(version: string, nodes: readonly FileTreeNode[], folder = ""): string[] {
  return nodes.flatMap(({ type, name, children = [] }) =>
    type === "file"
      ? [pathInVersion(version, folder + name)]
      : pathsInTree(version, children, `${folder}${name.replace(/\/$/, "")}/`),
  );
}
