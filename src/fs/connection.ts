import { buildConnector, Client, ProxyAgent } from "undici";
import type { Dispatcher } from "undici";
import { memo } from "../support/memo.ts";
import { basicAuthorization, unescaped } from "./credentials.ts";
import { hostOf } from "./proxy.ts";

/** The way to one server. A request has it to itself, so that ending a stalled one ends no other. */
export interface Connection {
  dispatcher: Dispatcher;
  /** An earlier request used it, so the server may be closing it at this moment. */
  isReused: boolean;
  /** Leaves it for the next request. While idle it keeps no process alive, and soon closes. */
  release(): void;
}

const idle = new Map<string, Dispatcher[]>();

export function connectionTo(url: URL, proxy: URL | undefined, timeoutMs: number, reuse: boolean): Connection {
  const spare = memo(idle, [url.origin, proxy, timeoutMs].join(" "), () => []);
  const used = reuse ? spare.pop() : undefined;
  const dispatcher = used ?? open(url, proxy, timeoutMs);
  return { dispatcher, isReused: used !== undefined, release: () => void spare.push(dispatcher) };
}

function open(url: URL, proxy: URL | undefined, timeout: number): Dispatcher {
  if (!proxy) return new Client(url.origin, { connectTimeout: timeout });
  if (proxy.protocol.startsWith("socks")) return new Client(url.origin, { connect: socksConnector(proxy, timeout) });
  return new ProxyAgent({
    uri: proxy.origin,
    token: basicAuthorization(proxy),
    proxyTunnel: url.protocol === "https:",
    factory: (origin, options) => new Client(origin, options),
  });
}

/** The proxy is given the server's name, and looks it up. */
function socksConnector(proxy: URL, timeout: number): buildConnector.connector {
  const secure = buildConnector({ timeout });
  return (target, done) => {
    const isSecure = target.protocol === "https:";
    const tunnel = import("socks").then(({ SocksClient }) =>
      SocksClient.createConnection({
        command: "connect",
        timeout,
        destination: { host: hostOf(target), port: Number(target.port) || (isSecure ? 443 : 80) },
        proxy: {
          type: proxy.protocol.startsWith("socks4") ? 4 : 5,
          host: hostOf(proxy),
          port: Number(proxy.port) || 1080,
          userId: unescaped(proxy.username).toString(),
          password: unescaped(proxy.password).toString(),
        },
      }),
    );
    tunnel.then(
      ({ socket }) => (isSecure ? secure({ ...target, httpSocket: socket }, done) : done(null, socket)),
      // The library's own error holds the password.
      ({ message }: Error) => done(new Error(message), null),
    );
  };
}
