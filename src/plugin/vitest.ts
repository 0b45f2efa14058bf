import type { ResolvedConfig } from "vite";
import { PREFIX } from "../modules/ids.ts";
import type { Hosts } from "./hosts.ts";

type DefineKey = (generate: (module: { id: string; sourceCode: string }) => false | undefined) => void;

interface VitestContext {
  project: { vite: { config: ResolvedConfig }; config: { browser?: { enabled?: boolean } } };
  defineCacheKeyGenerator?: DefineKey;
  /** Its name in Vitest 4. */
  experimental_defineCacheKeyGenerator?: DefineKey;
}

export interface VitestHooks {
  configureVitest(context: VitestContext): void;
}

export function configureVitest(context: VitestContext, hosts: Hosts): void {
  const { project, defineCacheKeyGenerator: defineKey = context.experimental_defineCacheKeyGenerator } = context;
  hosts.ofVite(project.vite.config).runsInNode = !project.config.browser?.enabled;
  // `fsModuleCache` goes by a module's text, but the data decides what its ids resolve to and its tags compile to.
  defineKey?.(({ id, sourceCode }) => (id.includes(PREFIX) || sourceCode.includes(PREFIX) ? false : undefined));
}
