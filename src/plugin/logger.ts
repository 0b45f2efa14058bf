import { format } from "node:util";
import type { MinimalPluginContext } from "rolldown";
import type { ResolvedConfig } from "vite";
import { PLUGIN_NAME } from "../modules/errors.ts";
import type { Logger } from "../support/logger.ts";

function loggerOf(write: (level: keyof Logger, text: string) => void): Logger {
  const at =
    (level: keyof Logger): Logger[keyof Logger] =>
    (message, meta) =>
      write(level, meta ? format("%s %O", message, meta) : message);
  return { debug: at("debug"), info: at("info"), warn: at("warn"), error: at("error") };
}

/** Vite's logger has no level for debugging, so those messages follow `DEBUG`, as Vite's own do. */
export function viteLogger({ logger }: ResolvedConfig): Logger {
  return loggerOf((level, text) => {
    if (level !== "debug" || process.env.DEBUG?.includes(PLUGIN_NAME))
      logger[level === "debug" ? "info" : level](`[${PLUGIN_NAME}] ${text}`);
  });
}

/** An error is logged as a warning, since a bundler's `error` would end the build. */
export function bundlerLogger(context: MinimalPluginContext): Logger {
  return loggerOf((level, text) => context[level === "error" ? "warn" : level](text));
}
