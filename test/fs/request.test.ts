import { inspect } from "node:util";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { afterEach, describe, expect, test, vi } from "vitest";
import { request, RequestError, statusError } from "../../src/fs/request.ts";
import { proxyFor } from "../../src/fs/proxy.ts";
import {
  inTurn,
  json,
  reply,
  reset,
  serveFiles,
  stall,
  startProxy,
  startServer,
  startSocksProxy,
} from "../helpers/server.ts";

const BODY = "0041;AL\n".repeat(500);
const quick = { retryDelayMs: 1 };
const text = ({ body }) => Buffer.from(body).toString();
const failure = (promise) => promise.then(expect.unreachable, (error) => error);

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe("statuses", () => {
  test.each([403, 404])("%i is returned at once", async (status) => {
    const server = await startServer(json({ message: "not for you" }, status));
    const answer = await request(`${server.url}/a`);
    expect(server.requests).toHaveLength(1);
    expect(statusError(answer).message).toContain(
      `${server.url}/a: the server answered ${status} (not for you). Check`,
    );
  });

  test.each([408, 429, 500, 503])("%i is retried", async (status) => {
    const server = await startServer(inTurn(reply(status), reply(status), reply(200, BODY)));
    expect(text(await request(server.url, quick))).toBe(BODY);
  });

  test("a lasting 503 names the URL without its secrets, the cause and the next step", async () => {
    const server = await startServer(reply(503));
    const error = await failure(request(`http://me:p%40ss@127.0.0.1:${server.port}/a?token=abc`, quick));
    expect(error).toBeInstanceOf(RequestError);
    expect(error.status).toBe(503);
    expect(error.message).toBe(
      `Could not fetch ${server.url}/a?token=…: the server answered 503, 4 times. Try again later, or use a mirror.`,
    );
    expect(server.requests[0].headers.authorization).toBe(`Basic ${btoa("me:p@ss")}`);
  });

  test("no retry comes before Retry-After", async () => {
    let opensAt;
    const server = await startServer((incoming, response) => {
      opensAt ??= Date.now() + 990;
      (Date.now() < opensAt ? reply(429, "", { "retry-after": "1" }) : reply(200, BODY))(incoming, response);
    });
    expect(text(await request(server.url, { ...quick, retries: 1 }))).toBe(BODY);
  });

  test.each(["3600", new Date(Date.now() + 3_600_000).toUTCString()])("a long Retry-After fails", async (value) => {
    const server = await startServer(reply(429, "", { "retry-after": value }));
    await expect(request(server.url)).rejects.toThrow(/429 and asks for a wait of 3\d{3} s\. Try again then/);
    expect(server.requests).toHaveLength(1);
  });
});

describe("broken replies", () => {
  const gzip = { "content-encoding": "gzip" };

  test.each([
    ["a reset", reset(BODY), /the connection broke off/],
    ["an early close", stall(BODY, (response) => response.socket.end()), /the connection broke off/],
    ["a stall in the body", stall(BODY), /nothing arrived for 0.5 s/],
    ["a stall before the headers", () => {}, /nothing arrived for 0.5 s/],
    ["cut gzip", reply(200, gzipSync(BODY).subarray(0, 30), gzip), /unexpected end/],
  ])("%s is retried, and reported if it lasts", async (_, fault, cause) => {
    const server = await serveFiles({ once: inTurn(fault, reply(200, BODY)), always: fault });
    expect(text(await request(`${server.url}/once`, { ...quick, timeoutMs: 500 }))).toBe(BODY);
    const { message } = await failure(request(`${server.url}/always`, { timeoutMs: 500, retries: 0 }));
    expect(message).toMatch(cause);
    expect(message).toContain(`${server.url}/always`);
    expect(message).toContain("Check the connection");
  });

  test.each([
    ["declared", reply(200, BODY)],
    ["chunked", (_, response) => response.write(BODY)],
    ["compressed", reply(200, gzipSync(BODY), gzip)],
  ])("a %s body past the limit fails without a retry", async (_, handler) => {
    const server = await startServer(handler);
    await expect(request(server.url, { maxBytes: 1024 })).rejects.toThrow("over the limit of 1 KiB");
    expect(server.requests).toHaveLength(1);
  });

  test("gzip is undone, and HEAD has no limit", async () => {
    const server = await startServer(reply(200, gzipSync(BODY), gzip));
    expect(text(await request(server.url))).toBe(BODY);
    expect((await request(server.url, { method: "HEAD", maxBytes: 1 })).body).toHaveLength(0);
  });

  test("an abort throws its reason", async () => {
    const controller = new AbortController();
    const server = await startServer(stall(BODY, () => controller.abort(new Error("enough"))));
    await expect(request(server.url, { signal: controller.signal })).rejects.toThrow(/^enough$/);
  });
});

describe("compression", () => {
  const encodedAs = (coding, body, status = 200) => reply(status, body, { "content-encoding": coding });

  test.each([
    ["br", brotliCompressSync(BODY)],
    ["deflate", deflateSync(BODY)],
    ["Deflate", deflateRawSync(BODY)],
    ["x-gzip", gzipSync(BODY)],
    ["gzip, identity, br", brotliCompressSync(gzipSync(BODY))],
  ])("%s is undone, within the limit, and only when whole", async (coding, body) => {
    const { url } = await serveFiles({ whole: encodedAs(coding, body), cut: encodedAs(coding, body.subarray(0, -2)) });
    expect(text(await request(`${url}/whole`))).toBe(BODY);
    await expect(request(`${url}/whole`, { maxBytes: 1024 })).rejects.toThrow("over the limit of 1 KiB");
    await expect(request(`${url}/cut`, { retries: 0 })).rejects.toThrow("unexpected end");
  });

  test("that of the transfer is undone too", async () => {
    const { url } = await startServer((_, response) =>
      response.writeHead(200, { "transfer-encoding": "gzip, chunked" }).end(gzipSync(BODY)),
    );
    expect(text(await request(url))).toBe(BODY);
  });

  test("one that can't be undone is refused, and a word that names none is passed over", async () => {
    const { url } = await serveFiles({
      zstd: encodedAs("zstd", "x"),
      absent: encodedAs("zstd", "x", 404),
      label: encodedAs("UTF-8", BODY),
    });
    await expect(request(`${url}/zstd`)).rejects.toThrow("compressed with zstd");
    expect((await request(`${url}/absent`)).status).toBe(404);
    expect(text(await request(`${url}/label`))).toBe(BODY);
  });
});

test("a connection that the server has given up costs no attempt", async () => {
  const server = await startServer(inTurn(reply(200, BODY), ({ socket }) => socket.destroy(), reply(200, BODY)));
  for (const _ of [1, 2]) expect(text(await request(server.url, { retries: 0 }))).toBe(BODY);
  expect([server.requests.length, server.connections()]).toEqual([3, 2]);
});

describe("redirects", () => {
  test("credentials stay on their origin", async () => {
    const other = await serveFiles({ c: BODY });
    const server = await serveFiles({
      a: reply(301, "", { location: "/b" }),
      b: reply(307, "", { location: `${other.url}/c` }),
    });
    const headers = { Authorization: "Bearer x", "PRIVATE-TOKEN": "y", Accept: "text/plain" };
    const answer = await request(`${server.url}/a`, { headers });
    expect([text(answer), answer.url]).toEqual([BODY, `${other.url}/c`]);
    expect(server.requests[1].headers).toMatchObject({ authorization: "Bearer x", "private-token": "y" });
    expect(Object.keys(other.requests[0].headers).toSorted()).toEqual([
      "accept",
      "accept-encoding",
      "connection",
      "host",
      "user-agent",
    ]);
  });

  test("a loop and another scheme fail", async () => {
    const server = await serveFiles({
      loop: reply(302, "", { location: "/loop" }),
      data: reply(302, "", { location: "data:,x" }),
    });
    await expect(request(`${server.url}/loop`)).rejects.toThrow("redirects more than 10 times");
    await expect(request(`${server.url}/data`)).rejects.toThrow("which is no http or https URL");
    await expect(request("data:,x")).rejects.toThrow("this is no http or https URL");
  });
});

describe("proxies", () => {
  function setProxies(settings) {
    for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) vi.stubEnv(name, undefined);
    for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value);
  }

  test.each([
    ["token", "token:"],
    [":secret", ":secret"],
    ["me:50%", "me:50%"],
    ["me:a%40%zz%e9", "me:a@%zz\xE9"],
  ])("the credentials %s are sent as curl sends them", async (written, sent) => {
    const server = await serveFiles({ a: BODY });
    const proxy = await startProxy(server.port);
    setProxies({ ALL_PROXY: `http://${written}@127.0.0.1:${proxy.port}` });
    expect(text(await request(`${server.url}/a`))).toBe(BODY);
    await failure(request(`https://127.0.0.1:${server.port}/a`, { retries: 0 }));
    expect(proxy.requests.map(({ method, headers }) => [method, headers["proxy-authorization"]])).toEqual([
      ["GET", `Basic ${btoa(sent)}`],
      ["CONNECT", `Basic ${btoa(sent)}`],
    ]);
  });

  test.each([
    ["http", { http_proxy: "a", ALL_PROXY: "b", HTTPS_PROXY: "c" }, "a"],
    ["http", { http_proxy: "", all_proxy: "b" }, "b"],
    ["http", { HTTPS_PROXY: "c" }, undefined],
    ["https", { http_proxy: "a", ALL_PROXY: "b", HTTPS_PROXY: "c" }, "c"],
    ["https", { http_proxy: "a", ALL_PROXY: "b" }, "b"],
    ["https", { http_proxy: "a" }, "a"],
  ])("for %s, of %j the proxy is %s", (scheme, settings, host) => {
    setProxies(settings);
    expect(proxyFor(new URL(`${scheme}://example.test`))?.host).toBe(host);
  });

  test.each([
    ["10.0.0.0/8", ["10.1.2.3", "10.0.0.0:8080"], ["11.0.0.1", "10.example.test", "[::1]"]],
    ["192.168.1.77/25", ["192.168.1.1"], ["192.168.1.128"]],
    ["fd00::/8,[::1]:81", ["[fd12::1]", "[::1]:81"], ["[fe00::1]", "[::1]", "10.0.0.1"]],
    ["0:0::1", ["[::1]"], ["[::2]"]],
    ["0.1, 10.0.0.1/33, 10.0.0.1/, ::/0", [], ["10.0.0.1"]],
    [".Example.test., *.b.test:80", ["example.test", "a.example.test.", "a.b.test"], ["anexample.test", "b.test:81"]],
    [",", [], ["example.test", "example.test."]],
    ["*", ["example.test", "10.0.0.1"], []],
  ])("NO_PROXY=%s covers %j, and not %j", (NO_PROXY, covered, others) => {
    setProxies({ http_proxy: "proxy", NO_PROXY });
    expect([...covered, ...others].filter((host) => !proxyFor(new URL(`http://${host}`)))).toEqual(covered);
  });

  test("a setting that is no proxy is named", async () => {
    setProxies({ ALL_PROXY: "ftp://127.0.0.1" });
    await expect(request((await serveFiles({})).url)).rejects.toThrow("Correct ALL_PROXY.");
  });

  test("a SOCKS proxy gets its credentials, which no error holds", async () => {
    const server = await serveFiles({ a: BODY });
    const proxy = await startSocksProxy(server.port);
    setProxies({ ALL_PROXY: `socks5h://me:se%63ret%@127.0.0.1:${proxy.port}` });
    expect(text(await request(`http://localhost:${server.port}/a`))).toBe(BODY);
    expect(proxy.received()).toMatch(/me.secret%.*localhost/s);
    await proxy.close();
    const error = await failure(request(server.url, { retries: 0 }));
    expect(error.message).toContain(`through the proxy socks5h://127.0.0.1:${proxy.port}`);
    expect(inspect(error, { depth: 9 })).not.toContain("secret");
  });

  test("HTTP_PROXY carries the request, with its credentials, unless NO_PROXY names the host", async () => {
    const server = await serveFiles({ a: BODY });
    const proxy = await startProxy(server.port);
    vi.stubEnv("HTTP_PROXY", `me:secret@127.0.0.1:${proxy.port}`);
    vi.stubEnv("NO_PROXY", "127.0.0.1:1");
    expect(text(await request(`${server.url}/a`))).toBe(BODY);
    expect(proxy.paths()).toEqual([`${server.url}/a`]);
    expect(proxy.requests[0].headers["proxy-authorization"]).toBe(`Basic ${btoa("me:secret")}`);

    vi.stubEnv("NO_PROXY", "localhost, 127.0.0.1");
    expect(text(await request(`${server.url}/a`))).toBe(BODY);
    expect(proxy.requests).toHaveLength(1);
  });

  test("HTTPS_PROXY is asked for a tunnel, and a failure names it without its password", async () => {
    const server = await serveFiles({});
    const proxy = await startProxy(server.port);
    vi.stubEnv("HTTPS_PROXY", `http://me:secret@127.0.0.1:${proxy.port}`);
    vi.stubEnv("NO_PROXY", "");
    const { message } = await failure(request(`https://127.0.0.1:${server.port}/a`, { retries: 0 }));
    expect(proxy.requests).toMatchObject([{ method: "CONNECT", path: `127.0.0.1:${server.port}` }]);
    expect(message).toContain(`through the proxy ${proxy.url}`);
    expect(message).not.toContain("secret");
  });
});

test("a terminal shows progress, and is left clean", async ({ onTestFinished }) => {
  vi.stubEnv("CI", "");
  vi.stubEnv("TERM", "xterm");
  const { isTTY } = process.stderr;
  onTestFinished(() => void (process.stderr.isTTY = isTTY));
  process.stderr.isTTY = true;
  let finish;
  const write = vi.spyOn(process.stderr, "write").mockImplementation((line) => {
    if (line.includes("2 KiB of 4 KiB")) finish();
    return true;
  });
  const server = await startServer(stall(BODY, (response) => (finish = () => response.end(BODY.slice(2000)))));
  expect(text(await request(`${server.url}/a`))).toBe(BODY);
  expect(write.mock.calls.at(-2)[0]).toContain(`Downloading ${server.url}/a`);
  expect(write.mock.calls.at(-1)[0]).toBe("\r\x1B[2K");
});
