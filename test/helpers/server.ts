import { createServer, request as send } from "node:http";
import { connect, createServer as createSocketServer } from "node:net";
import { onTestFinished } from "vitest";

/**
 * Serves `handler(request, response)` on loopback until the test ends. `url` has no final slash; `requests` has
 * `{ method, path, headers }` for each request, `paths()` their paths, and `connections()` counts the connections.
 */
export async function startServer(handler, server = createServer()) {
  const requests = [];
  const sockets = new Set();
  server.on("connection", (socket) => sockets.add(socket));
  server.on("request", (request, response) => {
    requests.push({ method: request.method, path: request.url, headers: request.headers });
    handler(request, response);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => {
    for (const socket of sockets) socket.destroy();
    return new Promise((resolve) => server.close(() => resolve()));
  };
  onTestFinished(close);
  const { port } = server.address();
  return {
    url: `http://127.0.0.1:${port}`,
    port,
    requests,
    paths: () => requests.map(({ path }) => path),
    connections: () => sockets.size,
    close,
  };
}

/** Serves `files`, by path without its first slash; anything else is 404. A value may be a handler. Edits show. */
export function serveFiles(files) {
  return startServer((request, response) => {
    const path = decodeURIComponent(request.url.slice(1));
    const file = Object.hasOwn(files, path) ? files[path] : reply(404, "<html>Not found</html>");
    (typeof file === "function" ? file : reply(200, file))(request, response);
  });
}

/** A handler that answers with `status`. */
export function reply(status, body = "", headers = {}) {
  return (_request, response) => {
    response.writeHead(status, { "content-length": Buffer.byteLength(body), ...headers }).end(body);
  };
}

/** A handler that answers with JSON. */
export function json(value, status = 200) {
  return reply(status, JSON.stringify(value), { "content-type": "application/json" });
}

/** A handler that sends half of `body` and then nothing. */
export function stall(body, then = () => {}) {
  return (_request, response) => {
    const bytes = Buffer.from(body);
    response.writeHead(200, { "content-length": bytes.length });
    response.write(bytes.subarray(0, bytes.length >> 1), () => then(response));
  };
}

/** A handler that sends half of `body` and resets the connection. */
export function reset(body) {
  return stall(body, (response) => response.socket?.resetAndDestroy());
}

/** A handler that uses each of `handlers` once, and the last from then on. */
export function inTurn(...handlers) {
  return (request, response) => (handlers.length > 1 ? handlers.shift() : handlers[0])(request, response);
}

/** A proxy that takes every request, plain or CONNECT, to the loopback port `target`, whatever host it names. */
export async function startProxy(target) {
  const server = createServer();
  const proxy = await startServer((request, response) => {
    const { method, headers } = request;
    send({ host: "127.0.0.1", port: target, path: new URL(request.url).pathname, method, headers }, (answer) => {
      answer.on("error", () => response.destroy()).pipe(response.writeHead(answer.statusCode, answer.headers));
    })
      .on("error", () => response.destroy())
      .end();
  }, server);
  server.on("connect", (request, client) => {
    proxy.requests.push({ method: "CONNECT", path: request.url, headers: request.headers });
    const upstream = connect(target, "127.0.0.1", () => {
      client.write("HTTP/1.1 200 Connection established\r\n\r\n");
      client.pipe(upstream).pipe(client);
    });
    upstream.on("error", () => client.destroy());
    client.on("error", () => upstream.destroy()).on("close", () => upstream.destroy());
  });
  return proxy;
}

/** The same for SOCKS 5 (RFC 1928), with any password. `received()` gives the bytes of the handshakes. */
export async function startSocksProxy(target) {
  let received = "";
  const server = createSocketServer((client) => {
    const answers = [
      [5, 2],
      [1, 0],
      [5, 0, 0, 1, 0, 0, 0, 0, 0, 0],
    ];
    client
      .on("error", () => {})
      .on("data", function greet(bytes) {
        received += bytes.toString("latin1");
        client.write(Buffer.from(answers.shift()));
        if (answers.length > 0) return;
        const upstream = connect(target, "127.0.0.1").on("error", () => client.destroy());
        client
          .off("data", greet)
          .on("close", () => upstream.destroy())
          .pipe(upstream)
          .pipe(client);
      });
  });
  return { ...(await startServer(undefined, server)), received: () => received };
}
