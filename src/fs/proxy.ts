import { RequestError } from "./request-error.ts";

/**
 * The proxy that the environment names for `url`. As in curl, a host in NO_PROXY covers its subdomains.
 * undici's own EnvHttpProxyAgent prints a warning that it is experimental, and lacks that rule.
 */
export function proxyFor(url: URL): URL | undefined {
  const { env } = process;
  const setting =
    (url.protocol === "https:" && (env.https_proxy || env.HTTPS_PROXY)) || env.http_proxy || env.HTTP_PROXY;
  const exceptions = (env.no_proxy || env.NO_PROXY || "").toLowerCase().split(/[\s,]+/);
  if (!setting || exceptions.some((entry) => covers(entry, url))) return undefined;
  const address = setting.includes("://") ? setting : `http://${setting}`;
  if (!URL.canParse(address) || !/^https?:/i.test(address)) {
    throw new RequestError(url, "the proxy setting is no http or https URL", "Correct HTTPS_PROXY or HTTP_PROXY.");
  }
  return new URL(address);
}

function covers(entry: string, url: URL): boolean {
  if (entry === "*") return true;
  if (url.hostname === `[${entry}]`) return true;
  const [, host, port] = /^\*?\.?(.+?)(?::(\d+))?$/.exec(entry) ?? [];
  if (!host || (port && port !== (url.port || (url.protocol === "https:" ? "443" : "80")))) return false;
  return url.hostname === host || url.hostname.endsWith(`.${host}`);
}
