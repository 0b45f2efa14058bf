import { fileURLToPath } from "node:url";
import { PipelineLoaderError } from "./errors.ts";
import type { PipelineLocator, RemotePipelineLocator, RemoteRepository } from "./types.ts";

const FORMS = "Write a local path, github://owner/repo or gitlab://owner/repo, with ?ref= and &path= if needed.";
const NAME = /^(?!\.+$)[\w.-]+$/;
// What `git check-ref-format` refuses.
const BAD_REF = /^$|^[./]|[./]$|\.\.|\/[./]|@\{|[\p{Cc}\p{Cs} ~^:?*[\\]/u;

/** Throws a `PipelineLoaderError` with the code `INVALID_LOCATOR`. */
export function parsePipelineLocator(text: string): PipelineLocator {
  if (typeof text !== "string" || !text.trim()) throw invalid(String(text), "it is empty or no string");
  const [, scheme, address = "", query = ""] = /^([a-z][a-z\d+.-]+):\/\/([^?]*)(?:\?(.*))?$/is.exec(text) ?? [];
  if (!scheme) return { kind: "local", path: text };
  const provider = scheme.toLowerCase();
  if (provider === "file") return { kind: "local", path: pathOfUrl(text) };
  if (provider !== "github" && provider !== "gitlab") throw invalid(text, `${scheme}:// is not supported`);

  const segments = address.replace(/\/$/, "").split("/");
  const repo = segments.pop()!.replace(/\.git$/, "");
  const locator: RemotePipelineLocator = { kind: "remote", provider, owner: segments.join("/"), repo, ref: "HEAD" };
  // A plus sign is part of many tags (v1.0.0+build), and no ref holds a space.
  for (const [name, value] of new URLSearchParams(query.replaceAll("+", "%2B"))) {
    if (name !== "ref" && name !== "path") throw invalid(text, `it has the unknown parameter "${name}"`);
    if (value) locator[name] = value;
  }
  checkRemoteLocator(locator, text);
  return locator;
}

/** The locator of a remote pipeline, or `null` for any other text. */
export function parseRemoteSourceUrl(text: string): RemotePipelineLocator | null {
  try {
    return toRemoteLocator(text);
  } catch {
    return null;
  }
}

/** Owner, repository and ref become folder names, so locators built by hand are checked like parsed ones. */
export function checkRemoteLocator(locator: RemoteRepository & { path?: string }, text = formatLocator(locator)): void {
  const { provider, owner, repo, ref = "HEAD", path = "" } = locator;
  if (provider !== "github" && provider !== "gitlab") throw invalid(text, "it is not on GitHub or GitLab");
  if (!owner || !repo) throw invalid(text, "it needs an owner and a repository");
  const names = [...(provider === "gitlab" ? owner.split("/") : [owner]), repo];
  if (!names.every((name) => NAME.test(name))) throw invalid(text, "its owner or repository is no valid name");
  if (BAD_REF.test(ref)) throw invalid(text, `${JSON.stringify(ref)} is no valid Git ref`);
  if (path.split(/[\\/]/).includes("..") || /^[a-z]:|\p{Cc}/iu.test(path)) {
    throw invalid(text, "its path must stay inside the repository");
  }
}

export function toRemoteLocator(input: RemoteRepository | string): RemotePipelineLocator {
  const locator = typeof input === "string" ? parsePipelineLocator(input) : { kind: "remote" as const, ...input };
  if (locator.kind === "local") throw invalid(locator.path, "it names no remote repository");
  checkRemoteLocator(locator);
  return locator;
}

export function formatLocator({ provider, owner, repo, ref = "HEAD" }: RemoteRepository): string {
  return `${provider}://${owner}/${repo}${ref === "HEAD" ? "" : `?ref=${ref}`}`;
}

function pathOfUrl(text: string): string {
  try {
    return fileURLToPath(text);
  } catch {
    throw invalid(text, "it is no valid file URL");
  }
}

function invalid(text: string, reason: string): PipelineLoaderError {
  const shown = JSON.stringify(text.replace(/\/\/[^/?]*@/, "//***@").replace(/(token=)[^&]*/gi, "$1***"));
  return new PipelineLoaderError("INVALID_LOCATOR", `Invalid pipeline locator ${shown}: ${reason}. ${FORMS}`);
}
