import type { UcdSource } from "./context.ts";
import { remoteSource } from "./remote-source.ts";
import type { RemoteSourceOptions } from "./remote-source.ts";

export interface UnicodeOrgSourceOptions extends RemoteSourceOptions {
  /**
   * The folder that holds the versions.
   * @default "https://www.unicode.org/Public/"
   */
  baseUrl?: string | URL;
}

/** Downloads files from unicode.org, or from a mirror with its layout. */
export function unicodeOrgSource(options: UnicodeOrgSourceOptions = {}): UcdSource {
  return remoteSource(
    {
      name: "unicodeOrgSource",
      addressOption: "baseUrl",
      id: "unicode.org",
      address: "https://www.unicode.org/Public/",
      open: async (...settings) => new (await import("./public-folder.ts")).PublicFolder(...settings),
    },
    options,
  );
}
