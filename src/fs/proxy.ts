import { BlockList, isIP } from "node:net";
import { RequestError } from "./request-error.ts";

/**
 * The proxy that the environment names for `url`, by curl's rules, and else that of `http_proxy` for https too.
 * undici's own EnvHttpProxyAgent prints a warning that it is experimental, and lacks most of those rules.
 */
export function proxyFor(url: URL): URL | undefined {
  const name = [url.protocol.slice(0, -1), "all", "http"]
    .flatMap((scheme) => [`${scheme}_proxy`, `${scheme.toUpperCase()}_PROXY`])
    .find((candidate) => process.env[candidate]);
  const exceptions = (process.env.no_proxy || process.env.NO_PROXY || "").toLowerCase().split(/[\s,]+/);
  if (!name || exceptions.some((entry) => covers(entry, url))) return undefined;
  const setting = process.env[name]!;
  const address = setting.includes("://") ? setting : `http://${setting}`;
  if (!URL.canParse(address) || !/^(?:https?|socks(?:4a?|5h?)?):/i.test(address)) {
    throw new RequestError(url, "the proxy setting is no http, https or socks URL", `Correct ${name}.`);
  }
  return new URL(address);
}

/** A URL's host, with no brackets around an IPv6 address. */
export function hostOf({ hostname }: { hostname: string }): string {
  return hostname.replace(/^\[|\]$/g, "");
}

/** Whether an entry of NO_PROXY takes in `url`: a name covers its subdomains, and an address may be a CIDR range. */
function covers(entry: string, url: URL): boolean {
  if (entry === "*") return true;
  const [, pattern = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (port && port !== (url.port || (url.protocol === "https:" ? "443" : "80"))) return false;
  const host = hostOf(url);
  if (isIP(host)) return isInRange(host, pattern.replace(/[[\]]/g, ""));
  const domain = pattern.replace(/^\*?\.?|\.$/g, "");
  return `.${host.replace(/\.$/, "")}`.endsWith(`.${domain}`);
}

function isInRange(address: string, range: string): boolean {
  const [family, width] = isIP(address) === 4 ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  const [, network = "", bits = width] = /^([^/]*)(?:\/(\d+))?$/.exec(range) ?? [];
  if (isIP(network) !== isIP(address) || Number(bits) > width) return false;
  const list = new BlockList();
  list.addSubnet(network, Number(bits), family);
  return list.check(address, family);
}
