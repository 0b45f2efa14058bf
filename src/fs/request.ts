import { setTimeout as sleep } from "node:timers/promises";
import { basicAuthorization } from "./credentials.ts";
import { CUT_ADVICE, noteDelivery } from "./delivery.ts";
import type { ExchangeOptions, Reply } from "./exchange.ts";
import { showProgress } from "./progress.ts";
import { displayUrl, RequestError, statusError } from "./request-error.ts";

export type { Reply };
export { displayUrl, RequestError, statusError };

/** How patient a request is. */
export interface RequestLimits {
  /**
   * The largest reply, after decompression.
   * @default 128 MiB
   */
  maxBytes?: number;
  /**
   * How long nothing may arrive. A slow download that keeps moving has no time limit.
   * @default 30000
   */
  timeoutMs?: number;
  /**
   * Further attempts after a 408, a 429, a 5xx, a reset, a stall or a file that was cut short.
   * @default 3
   */
  retries?: number;
  /**
   * The wait before the first retry, which doubles with each. `Retry-After` can lengthen it.
   * @default 250
   */
  retryDelayMs?: number;
}

export interface RequestOptions extends RequestLimits {
  method?: "GET" | "HEAD";
  /** Only `accept` and `user-agent` follow a redirect to another origin. */
  headers?: Record<string, string>;
  signal?: AbortSignal;
  /** `false` shows nothing on a terminal. */
  progress?: boolean;
  /** What shows that the body of a 200 was cut short, if anything does. It is then asked for again. */
  signOfCut?(body: Uint8Array): string | undefined | Promise<string | undefined>;
}

const MAX_REDIRECTS = 10;
const MAX_WAIT_MS = 60_000;
const PUBLIC_HEADERS = new Set(["accept", "accept-encoding", "user-agent"]);

/**
 * Fetches a whole reply. A status that is the server's last word (2xx, 304, most 4xx) is returned: pass one that is of
 * no use to `statusError`. Anything else is a `RequestError` once the retries are spent; an abort throws its reason.
 */
export async function request(url: string | URL, options: RequestOptions = {}): Promise<Reply> {
  const { method = "GET", maxBytes = 128 * 1024 * 1024, timeoutMs = 30_000, signal } = options;
  const { retries = 3, retryDelayMs = 250 } = options;
  const target = httpUrl(url);
  if (!target) throw new RequestError(url, "this is no http or https URL", "Check the address.");
  const headers: Record<string, string> = { "user-agent": "vite-plugin-ucd", "accept-encoding": "gzip" };
  const authorization = basicAuthorization(target);
  if (authorization) headers.authorization = authorization;
  for (const [name, value] of Object.entries(options.headers ?? {})) headers[name.toLowerCase()] = value;

  const { TransientError } = await import("./exchange.ts");
  const progress =
    options.progress === false || method === "HEAD"
      ? undefined
      : showProgress("Downloading", displayUrl(target), "bytes");
  try {
    for (let attempt = 1; ; attempt++) {
      let wait = Math.min(retryDelayMs * 2 ** (attempt - 1) * (1 + Math.random() / 4), MAX_WAIT_MS);
      try {
        const reply = await follow(target, { method, headers, maxBytes, timeoutMs, signal, progress });
        const sign = reply.status === 200 && (await options.signOfCut?.(reply.body));
        if (sign) throw new TransientError(target, `the reply was cut short: ${sign}`, CUT_ADVICE);
        if (reply.status !== 408 && reply.status !== 429 && reply.status < 500) return reply;
        if (attempt > retries) throw statusError(reply, attempt);
        wait = Math.max(wait, retryAfter(reply));
      } catch (error) {
        if (!(error instanceof TransientError) || attempt > retries) throw error;
      }
      await sleep(wait, undefined, { signal }).catch(() => signal?.throwIfAborted());
    }
  } finally {
    progress?.end();
  }
}

/** `url` parsed, if it is an http or https URL. */
export function httpUrl(url: string | URL, base?: URL): URL | undefined {
  const parsed = URL.canParse(String(url), base?.href) ? new URL(url, base) : undefined;
  return parsed?.protocol === "http:" || parsed?.protocol === "https:" ? parsed : undefined;
}

async function follow(start: URL, options: ExchangeOptions): Promise<Reply> {
  const { endOf, exchange } = await import("./exchange.ts");
  let { headers } = options;
  let url = new URL(start);
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    url.username = url.password = "";
    const reply = await exchange(url, { ...options, headers });
    const location = reply.headers.get("location");
    if (![301, 302, 303, 307, 308].includes(reply.status) || location === null) {
      noteDelivery(reply.body, { end: endOf(reply), movedTo: hops > 0 ? url.pathname : undefined });
      return reply;
    }
    const next = httpUrl(location, url);
    if (!next || (url.protocol === "https:" && next.protocol === "http:")) {
      const problem = `it redirects to ${displayUrl(location)}, which is no ${next ? "https" : "http or https"} URL`;
      throw new RequestError(start, problem, "Check the address.");
    }
    if (next.origin !== url.origin) {
      headers = Object.fromEntries(Object.entries(headers).filter(([name]) => PUBLIC_HEADERS.has(name)));
    }
    url = next;
  }
  throw new RequestError(start, `it redirects more than ${MAX_REDIRECTS} times`, "Check the address.");
}

/** The wait that the server asks for, in seconds or as a date (RFC 9110, 10.2.3). */
function retryAfter({ headers, status, url }: Reply): number {
  const value = headers.get("retry-after") ?? "";
  const wait = (/^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now()) || 0;
  if (wait <= MAX_WAIT_MS) return wait;
  const problem = `the server answered ${status} and asks for a wait of ${Math.ceil(wait / 1000)} s`;
  throw new RequestError(url, problem, "Try again then, or use a mirror.", { status });
}

/** `path` below `base`, whose own path is kept, with each segment percent-encoded. */
export function urlBelow(base: URL, path: string): URL {
  const url = new URL(base);
  const encoded = path.replace(/^\/+/, "").split("/").map(encodeURIComponent).join("/");
  if (encoded) url.pathname = `${base.pathname.replace(/\/+$/, "")}/${encoded}`;
  return url;
}

/** The body as JSON, or `undefined` if it is none. */
export function jsonOf(body: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(body));
  } catch {
    return undefined;
  }
}
