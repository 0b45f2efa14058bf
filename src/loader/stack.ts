import type { SourceLocation } from "./errors.ts";

export interface BundleOrigin {
  entryPath: string;
  /** The source position of a position in the bundle. */
  locate(line: number, column: number): Required<SourceLocation> | undefined;
}

// Node never unloads a module, so a bundle's code can throw for as long as the process lives.
const bundles = new Map<string, BundleOrigin>();
const POSITION = /(?:data:text\/javascript;id=)?(ucd-pipeline-[\da-f]{32})(?:;base64,[\w+/=]*)?(?::(\d+)(?::(\d+))?)?/g;

/** `id` is `ucd-pipeline-` and 32 hex digits. It is the bundle's `sourceURL`, and a parameter of its `data:` URL. */
export function registerBundle(id: string, origin: BundleOrigin): void {
  bundles.set(id, origin);
}

/** Points the stack of `error`, and of its causes, at the sources of loaded pipeline files. Safe to repeat. */
export function mapErrorStack(error: unknown): void {
  const pending = new Set([error]);
  for (const value of pending) {
    if (typeof value !== "object" || value === null) continue;
    const { stack, message, cause, errors, error: inner } = value as Record<string, unknown>;
    for (const [key, text] of Object.entries({ stack, message })) {
      if (typeof text === "string" && text.includes("ucd-pipeline-")) Reflect.set(value, key, mapText(text));
    }
    for (const next of [cause, inner, ...(Array.isArray(errors) ? errors : [])]) pending.add(next);
  }
}

function mapText(text: string): string {
  return text.replace(POSITION, (whole, id: string, line?: string, column?: string) => {
    const bundle = bundles.get(id);
    if (!bundle) return whole;
    const at = line && column ? bundle.locate(Number(line), Number(column)) : undefined;
    return at ? `${at.file}:${at.line}:${at.column}` : bundle.entryPath;
  });
}
