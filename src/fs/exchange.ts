import { request } from "undici";
import { connectionTo } from "./connection.ts";
import { canDecode, compressionsOf, decompress } from "./content-coding.ts";
import type { Delivery } from "./delivery.ts";
import { formatSize } from "./progress.ts";
import type { Progress } from "./progress.ts";
import { proxyFor } from "./proxy.ts";
import { RequestError } from "./request-error.ts";
import { codeOf } from "./system.ts";

export interface Reply {
  status: number;
  headers: Headers;
  body: Uint8Array;
  /** Where the reply came from, after redirects, without user name and password. */
  url: string;
}

export interface ExchangeOptions {
  method: "GET" | "HEAD";
  headers: Record<string, string>;
  maxBytes: number;
  timeoutMs: number;
  signal: AbortSignal | undefined;
  progress: Progress | undefined;
}

/** A failure that another attempt may not have. */
export class TransientError extends RequestError {}

/** Of a failure's body, only a short message is ever used. */
const MAX_FAILURE_BYTES = 64 * 1024;

const BROKEN = ["ECONNRESET", "EPIPE", "UND_ERR_SOCKET", "UND_ERR_RES_CONTENT_LENGTH_MISMATCH"];

/** One request and its whole reply: no redirect, no retry. */
export async function exchange(url: URL, options: ExchangeOptions, reuse = true): Promise<Reply> {
  const { method, headers, timeoutMs, signal } = options;
  const proxy = proxyFor(url);
  const { dispatcher, isReused, release } = connectionTo(url, proxy, timeoutMs, reuse);
  const { promise: interrupted, reject } = rejectable();
  const stall = setTimeout(() => reject(new Error(`nothing arrived for ${timeoutMs / 1000} s`)), timeoutMs);
  const abort = (): void => reject(signal?.reason);
  signal?.addEventListener("abort", abort);
  let isAnswered = false;

  const receive = async (): Promise<Reply> => {
    // One timer of ours covers every phase, the proxy's too, so undici's are off.
    const response = await request(url, { method, headers, dispatcher, headersTimeout: 0, bodyTimeout: 0 });
    isAnswered = true;
    const reply = { status: response.statusCode, headers: toHeaders(response.headers), url: url.href };
    const ok = reply.status < 300;
    const total = method === "HEAD" ? undefined : Number(reply.headers.get("content-length")) || undefined;
    if (ok && total && total > options.maxBytes) {
      response.body.on("error", () => {});
      throw tooLarge(url, options.maxBytes);
    }
    const chunks: Buffer[] = [];
    let size = 0;
    stall.refresh();
    for await (const chunk of response.body as AsyncIterable<Buffer>) {
      stall.refresh();
      size += chunk.length;
      if (ok && size > options.maxBytes) throw tooLarge(url, options.maxBytes);
      if (!ok && size > MAX_FAILURE_BYTES) break;
      chunks.push(chunk);
      options.progress?.update(size, total);
    }
    if (ok && total && size < total) throw new Error(`the reply ended after ${size} of ${total} bytes`);
    const body = Buffer.concat(chunks);
    const decoded = decode(url, body, reply.headers, options.maxBytes);
    return { ...reply, body: await (ok ? decoded : decoded.catch(() => body)) };
  };

  try {
    signal?.throwIfAborted();
    const reply = await Promise.race([receive(), interrupted]);
    release();
    return reply;
  } catch (error) {
    dispatcher.destroy().catch(() => {});
    signal?.throwIfAborted();
    // A server may close an idle connection at any time, so this counts as no attempt.
    if (isReused && !isAnswered && BROKEN.includes(codeOf(error) ?? "")) return exchange(url, options, false);
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") throw tooLarge(url, options.maxBytes);
    throw error instanceof RequestError ? error : explain(error as Error, url, proxy);
  } finally {
    clearTimeout(stall);
    signal?.removeEventListener("abort", abort);
  }
}

async function decode(url: URL, body: Buffer, headers: Headers, maxBytes: number): Promise<Buffer> {
  const compressions = body.length > 0 ? compressionsOf(headers) : [];
  const foreign = compressions.find((name) => !canDecode(name));
  if (!foreign) return decompress(body, compressions, maxBytes);
  const advice = "Have the server send it plain, or with gzip, deflate or br.";
  throw new RequestError(url, `the reply is compressed with ${foreign}, which was not asked for`, advice);
}

/** What showed that the body had ended. */
export function endOf({ headers }: Reply): Delivery["end"] {
  if (headers.has("content-length") || compressionsOf(headers).length > 0) return "length";
  return /chunked/i.test(headers.get("transfer-encoding") ?? "") ? "chunk" : "close";
}

function rejectable(): { promise: Promise<never>; reject: (reason: unknown) => void } {
  let reject!: (reason: unknown) => void;
  const promise = new Promise<never>((_, settle) => (reject = settle));
  return { promise, reject };
}

function toHeaders(raw: Record<string, string | string[] | undefined>): Headers {
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(raw)) {
    // Headers holds only Latin-1.
    for (const value of [values].flat()) headers.append(name, value.replace(/[^\t -\xFF]+/g, encodeURI));
  }
  return headers;
}

function tooLarge(url: URL, maxBytes: number): RequestError {
  const problem = `the reply is over the limit of ${formatSize(maxBytes)}`;
  return new RequestError(url, problem, "Check that the address is the right one.");
}

function explain(cause: Error, url: URL, proxy: URL | undefined): RequestError {
  const code = codeOf(cause) ?? "";
  const via = proxy ? ` (through the proxy ${proxy.protocol}//${proxy.host})` : "";
  const detail = `${cause.message.trim() || code}${via}`;
  if (/CERT|SELF_SIGNED|UNABLE_TO_VERIFY|PRX_TLS/.test(code)) {
    const advice = "If your network has a certificate authority of its own, name its file in NODE_EXTRA_CA_CERTS.";
    return new RequestError(url, detail, advice, { cause });
  }
  const advice = proxy
    ? "Check HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and NO_PROXY, and try again."
    : "Check the connection and try again; behind a proxy, set HTTPS_PROXY.";
  if (code === "ENOTFOUND" || code === "UND_ERR_INVALID_ARG" || /^Proxy (?:response \(4|Auth)/.test(cause.message)) {
    return new RequestError(url, detail, advice, { cause });
  }
  const broken = BROKEN.includes(code);
  return new TransientError(url, broken ? `the connection broke off: ${detail}` : detail, advice, { cause });
}
