import { displayUrl, request, RequestError, statusError } from "../fs/request.ts";
import type { RequestLimits } from "../fs/request.ts";
import { requestFile, unlockedCut } from "../store/download.ts";
import type { Expected } from "../store/download.ts";
import { isDraft } from "../store/draft.ts";
import { memo } from "../support/memo.ts";
import { OfflineError } from "../support/offline.ts";
import { offlineAdvice } from "./context.ts";
import type { SourceContext } from "./context.ts";
import { DownloadCache } from "./download-cache.ts";

/** How long a 404 is believed, once the server is known to have the version. */
const ABSENCE_MS = 24 * 60 * 60 * 1000;

export interface Resource {
  version: string;
  /** Its place in the cache. */
  path: string;
  /** Its address, as far as it is known. */
  url(): URL;
  /** Runs before a request, and may change what `url` gives. */
  prepare?(): Promise<void>;
  /** The data file that it is, if it is one. */
  file?: Expected;
  /** Throws if a reply is not this resource. It may mark one as a draft, which is not kept. */
  check(bytes: Uint8Array): void | Promise<void>;
  accepts?(bytes: Uint8Array): Promise<boolean>;
}

export interface Download {
  bytes: Uint8Array;
  /** From the server, not from the disk. */
  fresh: boolean;
}

/** Gets each of a server's resources once: from memory, the cache on disk or the server. */
export class Downloads {
  readonly #context: SourceContext;
  readonly #limits: RequestLimits;
  readonly #cache: DownloadCache | undefined;
  readonly #results = new Map<string, Promise<Download | undefined>>();
  /** The version of each path that the server lacks. */
  readonly #absent = new Map<string, string>();

  constructor(base: URL, context: SourceContext, limits: RequestLimits) {
    this.#context = context;
    this.#limits = limits;
    this.#cache = context.cacheDir === false ? undefined : new DownloadCache(context.cacheDir, base);
  }

  /** `undefined` if the server has no such resource. */
  get(resource: Resource): Promise<Download | undefined> {
    return memo(this.#results, resource.path, async () => {
      try {
        const download = await this.#obtain(resource);
        if (!download) this.#absent.set(resource.path, resource.version);
        return download;
      } catch (error) {
        this.#results.delete(resource.path);
        throw error;
      }
    });
  }

  async forget(path: string): Promise<void> {
    await this.#cache?.remove(path);
    this.#results.delete(path);
    this.#absent.delete(path);
  }

  /** Has the server asked again about the files of `version` that it lacked. Offline, they stay absent. */
  async doubtAbsences(version: string): Promise<void> {
    for (const [path, owner] of this.#absent) {
      if (owner !== version) continue;
      this.#absent.delete(path);
      this.#results.delete(path);
      await this.#cache?.write(path, { absentUntil: 0 });
    }
  }

  offlineError(url: URL): OfflineError {
    const problem = `${displayUrl(url)} is needed and is not in the cache, but "offline" is set.`;
    return Object.assign(new OfflineError(`${problem} ${offlineAdvice(this.#context)}`), { url: displayUrl(url) });
  }

  async #obtain(resource: Resource): Promise<Download | undefined> {
    const { offline, refresh } = this.#context;
    let kept = refresh && !offline ? undefined : await this.#cache?.read(resource.path);
    // An earlier release may have kept it.
    if (kept && "bytes" in kept && resource.file && (await unlockedCut(resource.file, kept.bytes))) kept = undefined;
    if (kept && "bytes" in kept) {
      const usable = offline || ((await resource.accepts?.(kept.bytes)) ?? true);
      return usable ? { bytes: kept.bytes, fresh: false } : this.#fetch(resource);
    }
    if (offline && !kept) throw this.offlineError(resource.url());
    if (offline) return undefined;
    // A version of which nothing was ever found may be published at any moment.
    if (!kept || !(await this.#cache!.holdsAny(resource.version))) return this.#fetch(resource);
    if (Date.now() < kept.absentUntil) return undefined;
    return this.#fetch(resource).catch((error: unknown) => {
      // A build that the cache can serve must not fail for want of a second opinion.
      if (error instanceof RequestError && kept.absentUntil > 0) return undefined;
      throw error;
    });
  }

  async #fetch(resource: Resource): Promise<Download | undefined> {
    await resource.prepare?.();
    const reply = await (resource.file
      ? requestFile(resource.url(), resource.file, this.#limits)
      : request(resource.url(), this.#limits));
    if (reply.status === 404 || reply.status === 410) {
      if (!isDraft(reply.body)) await this.#cache?.write(resource.path, { absentUntil: Date.now() + ABSENCE_MS });
      return undefined;
    }
    if (reply.status !== 200) throw statusError(reply);
    const bytes = reply.body;
    await resource.check(bytes);
    const accepted = !isDraft(bytes) && ((await resource.accepts?.(bytes)) ?? true);
    await (accepted ? this.#cache?.write(resource.path, { bytes }) : this.#cache?.remove(resource.path));
    return { bytes, fresh: true };
  }
}
