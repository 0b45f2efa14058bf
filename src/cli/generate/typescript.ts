import { createRequire } from "node:module";
import type TS from "typescript";

export type { TS };

/** An `import` would have Node scan its 9 MB for exports first. */
export const ts = createRequire(import.meta.url)("typescript") as typeof TS;
