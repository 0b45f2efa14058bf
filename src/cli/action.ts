import type { ResolvedOptions } from "../project/options.ts";
import type { Flags } from "./flags.ts";

/** What a command has to say. */
interface Outcome {
  /** Printed with `--json`. */
  data: unknown;
  /** Printed otherwise. */
  lines: string[];
  /** Each goes to stderr, and makes the exit code 1. */
  problems?: string[];
}

export type Action = (options: ResolvedOptions, args: string[], flags: Flags) => Promise<Outcome>;
