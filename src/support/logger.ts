type Log = (message: string, meta?: Record<string, unknown>) => void;

/** Under the plugin, messages go to the host's logger. */
export interface Logger {
  debug: Log;
  info: Log;
  warn: Log;
  error: Log;
}

const toConsole: Log = (message, meta) => console.error(`[vite-plugin-ucd] ${message}`, ...(meta ? [meta] : []));

/** For runs with no host. It writes to standard error, which leaves standard output to the program's results. */
export const consoleLogger: Logger = { debug: () => {}, info: toConsole, warn: toConsole, error: toConsole };
