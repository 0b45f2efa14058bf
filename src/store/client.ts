import type * as z from "zod/mini";
import { rooted, textOf } from "../fs/entries.ts";
import { httpUrl, jsonOf, request, statusError } from "../fs/request.ts";
import type { Reply, RequestLimits } from "../fs/request.ts";
import { messageOf } from "../support/errors.ts";
import {
  discoverEndpoints,
  endpointUrl,
  isEndpointConfig,
  manifestSchema,
  parseReply,
  treeSchema,
  versionsSchema,
} from "./api.ts";
import type { FileTreeNode, UCDEndpointConfig, UCDManifest, UnicodeVersion } from "./api.ts";
import { requestFile, unlockedCut } from "./download.ts";
import type { Expected } from "./download.ts";
import { statusOf } from "./errors.ts";
import type { Result } from "./errors.ts";
import { fullVersion } from "../support/version.ts";

export class UCDApiError extends Error {
  override name = "UCDApiError";
  /** The HTTP status, if the server answered with a failure. */
  readonly status: number | undefined;
  /** When it failed, as an ISO date. */
  readonly timestamp: string = new Date().toISOString();

  constructor(cause: unknown) {
    super(messageOf(cause), { cause });
    this.status = statusOf(cause);
  }
}

type Answer<Data> = Promise<Result<Data, UCDApiError>>;

export interface UCDClient {
  files: {
    /** A file's text or a directory's entries, by a path like `16.0.0/ucd/Blocks.txt`. */
    get(path: string): Answer<string | FileTreeNode[]>;
    /** A file undecoded. An error page in its place is an error, whatever its status. */
    getBytes(path: string): Answer<Uint8Array>;
  };
  versions: {
    list(): Answer<UnicodeVersion[]>;
    getFileTree(version: string): Answer<FileTreeNode[]>;
    getManifest(version: string): Answer<UCDManifest>;
  };
}

const OLD_MANIFEST = "/.well-known/ucd-store/{version}.json";

/** A client for the server at `origin`. Throws if its `/.well-known/ucd-config.json` is missing or invalid. */
export async function createUCDClient(origin: string | URL, limits: RequestLimits = {}): Promise<UCDClient> {
  return createUCDClientWithConfig(origin, await discoverEndpoints(originOf(origin), limits), limits);
}

/** A client for a server whose endpoints are known. */
export function createUCDClientWithConfig(
  origin: string | URL,
  config: UCDEndpointConfig,
  limits: RequestLimits = {},
): UCDClient {
  const base = originOf(origin);
  if (!isEndpointConfig(config)) {
    throw new TypeError("An endpoint config is { version, endpoints: { files, versions, manifest } }, all strings");
  }
  const { files, versions, manifest } = config.endpoints;

  const fileUrl = (path: string): URL => endpointUrl(base, files, rooted(path));
  async function getJson<T>(schema: z.ZodMiniType<T>, endpoint: string, path = ""): Promise<T> {
    const { body, url } = found(await request(endpointUrl(base, endpoint, rooted(path)), limits));
    return parseReply(schema, body, url);
  }
  const getManifest = (endpoint: string, version: string): Promise<UCDManifest> =>
    getJson(manifestSchema, endpoint.replace("{version}", fullVersion(version)));

  return {
    files: {
      get: (path) =>
        answer(async () => {
          const signOfCut = (body: Uint8Array) => unlockedCut(expectedAt(path), body);
          return contentOf(found(await request(fileUrl(path), { ...limits, signOfCut })));
        }),
      getBytes: (path) => answer(async () => found(await requestFile(fileUrl(path), expectedAt(path), limits)).body),
    },
    versions: {
      list: () => answer(() => getJson(versionsSchema, versions)),
      getFileTree: (version) => answer(() => getJson(treeSchema, versions, `${fullVersion(version)}/file-tree`)),
      getManifest: (version) =>
        answer(async () => {
          // Servers have moved this endpoint, and not every config says where theirs is.
          const places = new Set([manifest, `${versions.replace(/\/$/, "")}/{version}/manifest`, OLD_MANIFEST]);
          let firstFailure: unknown;
          for (const endpoint of [...places].filter((place) => place.includes("{version}"))) {
            try {
              return await getManifest(endpoint, version);
            } catch (error) {
              if (statusOf(error) !== 404) throw error;
              firstFailure ??= error;
            }
          }
          throw firstFailure;
        }),
    },
  };
}

function expectedAt(path: string): Expected {
  return { version: /^\/?(\d+\.\d+\.\d+)\//.exec(path)?.[1], path };
}

function found(reply: Reply): Reply {
  if (reply.status !== 200) throw statusError(reply);
  return reply;
}

function contentOf({ headers, body }: Reply): string | FileTreeNode[] {
  const type = headers.get("x-ucd-stat-type");
  const mayBeListing = type ? type === "directory" : headers.get("content-type")?.includes("json");
  return (mayBeListing && treeSchema.safeParse(jsonOf(body)).data) || textOf(body);
}

async function answer<Data>(operation: () => Promise<Data>): Answer<Data> {
  try {
    return { data: await operation(), error: null };
  } catch (cause) {
    return { data: null, error: new UCDApiError(cause) };
  }
}

function originOf(origin: string | URL): URL {
  const url = httpUrl(origin);
  if (!url) throw new TypeError('The origin must be an http or https URL, like "https://api.ucdjs.dev"');
  return url;
}
