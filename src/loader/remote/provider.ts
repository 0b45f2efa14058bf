import { request, statusError } from "../../fs/request.ts";
import type { RequestLimits } from "../../fs/request.ts";
import { messageOf } from "../../support/errors.ts";
import { PipelineLoaderError } from "../errors.ts";
import { formatLocator } from "../locator.ts";
import type { RemoteRepository } from "../types.ts";
import { isCommitSha } from "./cache.ts";

export interface ProviderOptions extends RequestLimits {
  /**
   * The root of the REST API, such as `https://git.example.com/api/v4`.
   * @default `UCD_GITHUB_API_URL` or `UCD_GITLAB_API_URL`, else the public service
   */
  apiBaseUrl?: string;
  signal?: AbortSignal;
}

const PROVIDERS = {
  github: {
    api: "https://api.github.com",
    apiVariable: "UCD_GITHUB_API_URL",
    tokenVariable: "GITHUB_TOKEN",
    accept: "application/vnd.github+json",
    shaField: "sha",
    project: (name: string) => `repos/${name}`,
    archive: (sha: string) => `tarball/${sha}`,
  },
  gitlab: {
    api: "https://gitlab.com/api/v4",
    apiVariable: "UCD_GITLAB_API_URL",
    tokenVariable: "GITLAB_TOKEN",
    accept: "*/*",
    shaField: "id",
    project: (name: string) => `projects/${encodeURIComponent(name)}/repository`,
    archive: (sha: string) => `archive.tar.gz?sha=${sha}`,
  },
};

/** The commit that the repository's ref names now. */
export async function resolveRef(repository: RemoteRepository, options: ProviderOptions): Promise<string> {
  try {
    const body = await get(repository, `commits/${encodeURIComponent(repository.ref ?? "HEAD")}`, options);
    const sha = fieldOf(body, PROVIDERS[repository.provider].shaField);
    if (!isCommitSha(sha)) throw new Error("the server's reply names no commit. Check the API's base URL.");
    return sha;
  } catch (error) {
    throw failure("REF_RESOLUTION_FAILED", `Cannot resolve ${formatLocator(repository)}`, error, repository);
  }
}

export async function downloadArchive(
  repository: RemoteRepository,
  sha: string,
  options: ProviderOptions,
): Promise<Uint8Array> {
  try {
    return await get(repository, PROVIDERS[repository.provider].archive(sha), options);
  } catch (error) {
    throw failure("DOWNLOAD_FAILED", `Cannot download ${formatLocator(repository)} at ${sha}`, error, repository);
  }
}

async function get(repository: RemoteRepository, endpoint: string, options: ProviderOptions): Promise<Uint8Array> {
  const { api, apiVariable, tokenVariable, accept, project } = PROVIDERS[repository.provider];
  const { apiBaseUrl = process.env[apiVariable] || api, maxBytes, timeoutMs, retries, retryDelayMs, signal } = options;
  const url = `${apiBaseUrl.replace(/\/+$/, "")}/${project(`${repository.owner}/${repository.repo}`)}/${endpoint}`;
  const token = tokenFor(repository);
  const headers: Record<string, string> = token ? { accept, authorization: `Bearer ${token}` } : { accept };
  const reply = await request(url, { headers, maxBytes, timeoutMs, retries, retryDelayMs, signal });
  if (reply.status === 200) return reply.body;
  const error = statusError(reply);
  // Both services answer 404 for a private repository, and GitHub 403 once its rate limit is spent.
  if ([401, 403, 404].includes(reply.status)) {
    error.message += token
      ? ` Check that ${tokenVariable} gives access to the repository.`
      : ` For a private repository or a higher rate limit, set ${tokenVariable}.`;
  }
  throw error;
}

function fieldOf(body: Uint8Array, field: string): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(body))[field];
  } catch {
    return undefined;
  }
}

function tokenFor({ provider }: RemoteRepository): string | undefined {
  return process.env[PROVIDERS[provider].tokenVariable]?.trim() || undefined;
}

function failure(
  code: "REF_RESOLUTION_FAILED" | "DOWNLOAD_FAILED",
  context: string,
  cause: unknown,
  repository: RemoteRepository,
): PipelineLoaderError {
  const token = tokenFor(repository);
  const reason = messageOf(cause);
  // A server can send the token back, in the address of a redirect.
  if (token && reason.includes(token))
    return new PipelineLoaderError(code, `${context}: ${reason.replaceAll(token, "***")}`);
  return new PipelineLoaderError(code, `${context}: ${reason}`, { cause });
}
