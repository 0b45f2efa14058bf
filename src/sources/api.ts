import type { UcdSource } from "./context.ts";
import { remoteSource } from "./remote-source.ts";
import type { RemoteSourceOptions } from "./remote-source.ts";

export interface ApiSourceOptions extends RemoteSourceOptions {
  /** @default "https://api.ucdjs.dev" */
  origin?: string | URL;
}

/** Downloads files from a server with the UCD.js API. */
export function apiSource(options: ApiSourceOptions = {}): UcdSource {
  return remoteSource(
    {
      name: "apiSource",
      addressOption: "origin",
      id: "ucd-api",
      address: "https://api.ucdjs.dev",
      open: async (...settings) => new (await import("./api-folder.ts")).ApiFolder(...settings),
    },
    options,
  );
}
