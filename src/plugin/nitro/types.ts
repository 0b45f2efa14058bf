// The little that the plugin needs of Nitro 2 and 3, so that it depends on neither.

export interface Nitro {
  meta?: { majorVersion: number };
  options: {
    dev: boolean;
    baseURL: string;
    serveStatic: unknown;
    output: { publicDir: string; serverDir: string };
    rollupConfig?: { plugins?: unknown };
  };
  hooks: { hook(name: "prerender:init", listener: (prerenderer: Nitro) => void): unknown };
}

export const isNitro3 = ({ meta }: Nitro): boolean => (meta?.majorVersion ?? 2) >= 3;
