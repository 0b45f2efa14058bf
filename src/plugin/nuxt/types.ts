// The little that the module needs of Nuxt, so that it doesn't depend on it.
import type { UserConfig } from "vite";
import type { Nitro } from "../nitro/types.ts";

export interface References {
  references: ({ types: string } | { path: string })[];
  /** For the folder `shared`. */
  sharedReferences?: References["references"];
}

export interface Nuxt {
  options: {
    rootDir: string;
    app: { buildAssetsDir: string };
    experimental?: { nitroViteEnvironment?: boolean };
    ucd?: object | false;
  };
  hook(name: "vite:extend", listener: (context: { config: UserConfig }) => void): unknown;
  hook(name: "nitro:init", listener: (nitro: Nitro) => void): unknown;
  hook(name: "prepare:types" | "nitro:prepare:types", listener: (types: References) => void): unknown;
}
