// The little that the module needs of Nuxt and Nitro, so that it depends on neither.
import type { Plugin, UserConfig } from "vite";

export interface References {
  references: ({ types: string } | { path: string })[];
  /** For the folder `shared`. */
  sharedReferences?: References["references"];
}

export interface Nitro {
  options: { dev: boolean; serveStatic: unknown; output: { publicDir: string; serverDir: string } };
  hooks: {
    hook(name: "rollup:before", listener: (nitro: Nitro, config: { plugins: Plugin[] }) => void): unknown;
    hook(name: "prerender:init", listener: (prerenderer: Nitro) => void): unknown;
  };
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
