import type { Entry } from "./entries.ts";
import { syllableName } from "./hangul.ts";
import { hex } from "./points.ts";
import { type Reader, textEntries, textGetter } from "./texts.ts";

export function nameGetter(spans: string, read: Reader, fallback?: string): (codePoint: number) => string | undefined {
  const listedName = textGetter(spans, read, fallback, syllableName);
  return (codePoint) => {
    const name = listedName(codePoint) as string | undefined;
    return name && name.endsWith("-*") ? name.slice(0, -1) + hex(codePoint) : name;
  };
}

export function nameEntries(spans: string, read: Reader): Entry[] {
  return textEntries(spans, read, syllableName);
}
