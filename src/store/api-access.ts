import type { RequestLimits } from "../fs/request.ts";
import { compareVersions } from "../support/version.ts";
import { DEFAULT_ENDPOINTS, discoverEndpoints } from "./api.ts";
import type { UCDEndpointConfig, UnicodeVersion } from "./api.ts";
import { createUCDClientWithConfig } from "./client.ts";
import type { UCDClient } from "./client.ts";
import { markAsDraft } from "./draft.ts";
import { dataOf, statusOf } from "./errors.ts";

/** No server has a draft of this version or an earlier one. */
const SURELY_FINAL = "17.0.0";

export type Connect = () => Promise<UCDClient>;

/** Asks a UCD.js server for its endpoints when it is first needed. `onConfig` is told them. */
export function connectLazily(
  origin: URL,
  limits: RequestLimits,
  onConfig?: (config: UCDEndpointConfig) => void,
): Connect {
  return untilSuccess(async () => {
    const config = await discoverEndpoints(origin, limits, DEFAULT_ENDPOINTS);
    onConfig?.(config);
    return createUCDClientWithConfig(origin, config, limits);
  });
}

/** A server's list of versions, read when it is first needed. */
export class ApiVersions {
  readonly #list: () => Promise<UnicodeVersion[]>;

  constructor(connect: Connect) {
    this.#list = untilSuccess(async () => dataOf(await (await connect()).versions.list()));
  }

  async has(version: string): Promise<boolean> {
    return (await this.#list()).some((listed) => listed.version === version);
  }

  /** The API serves a draft as it does a release, and tells them apart only in this list. */
  async markIfDraft(version: string, bytes: Uint8Array): Promise<void> {
    if (compareVersions(version, SURELY_FINAL) <= 0) return;
    const all = await this.#list().catch((error: unknown) => (statusOf(error) === 404 ? [] : Promise.reject(error)));
    if (all.some((listed) => listed.version === version && listed.type === "draft")) markAsDraft(bytes);
  }
}

/** Shares one result among all callers. After a failure, the next one tries again. */
function untilSuccess<Result>(task: () => Promise<Result>): () => Promise<Result> {
  let result: Promise<Result> | undefined;
  return () =>
    (result ??= task().catch((error: unknown) => {
      result = undefined;
      throw error;
    }));
}
