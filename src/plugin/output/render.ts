import { posix } from "node:path";
import type { NormalizedOutputOptions, RenderedChunk } from "rolldown";
import type { Context } from "../host.ts";

const PLACEHOLDER = /__UCD_FILE_URL__\(["'`]([\w$-]+)["'`]\)/g;
/** Rolldown heads each module with its id, in a comment. In a library, that would look like a need for the plugin. */
const LABEL = /^(\s*\/\/(?:#region)? )\\0virtual:ucd\//gm;

export const NEEDS_RENDER: RegExp = /\\0virtual:ucd|__UCD_FILE_URL__/;

/**
 * Stands for the URL of an emitted file, from the chunk that it ends up in. The bundlers' own placeholder gives code
 * that may throw, and Rolldown 1.0 has no hook to change it.
 */
export function fileUrl(reference: string): string {
  return `__UCD_FILE_URL__("${reference}")`;
}

function chunkUrl(format: string): string {
  const inNode = 'require("url").pathToFileURL(__filename)';
  const inPage = "document.currentScript && document.currentScript.src || document.baseURI";
  const inBrowser = `typeof document === "undefined" ? location.href : ${inPage}`;
  const byFormat: Record<string, string> = {
    es: "import.meta.url",
    cjs: inNode,
    umd: `typeof __filename === "string" ? ${inNode} : ${inBrowser}`,
    amd: 'new URL(require.toUrl("./"), document.baseURI)',
    system: "module.meta.url",
  };
  return byFormat[format] ?? inBrowser;
}

/** Where a module has no URL, as in a Cloudflare worker, the expression gives the relative path. */
function relativeUrl(fileName: string, chunk: RenderedChunk, format: string): string {
  const parts = posix.relative(posix.dirname(chunk.fileName), fileName).split("/").map(encodeURIComponent);
  const path = JSON.stringify((parts[0] === ".." ? parts : [".", ...parts]).join("/"));
  return `(function () { try { return new URL(${path}, ${chunkUrl(format)}).href; } catch (_) { return ${path}; } })()`;
}

export async function renderChunk(
  context: Context,
  given: string,
  chunk: RenderedChunk,
  { format, sourcemap }: NormalizedOutputOptions,
): Promise<{ code: string; map: string | null }> {
  const code = given.replace(LABEL, "$1Unicode ");
  if (!code.includes("__UCD_FILE_URL__")) return { code, map: null };
  const { default: MagicString } = await import("magic-string");
  const edits = new MagicString(code);
  for (const { 0: whole, 1: reference, index } of code.matchAll(PLACEHOLDER))
    edits.update(index, index + whole.length, relativeUrl(context.getFileName(reference!), chunk, format));
  return { code: edits.toString(), map: sourcemap ? edits.generateMap({ hires: "boundary" }).toString() : null };
}
