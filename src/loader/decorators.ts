import type { Plugin } from "rolldown";
import { walk } from "./ast.ts";
import type { Node } from "./ast.ts";

/** Rolldown compiles only TypeScript's `experimentalDecorators`, and leaves standard ones, which Node can't run. */
export function decoratorsPlugin(): Plugin {
  return {
    name: "ucd-decorators",
    async renderChunk(code) {
      if (!/(?:^|\s)@|\baccessor\s/.test(code)) return undefined;
      let isNeeded = false;
      walk(
        this.parse(code) as unknown as Node,
        ({ type }) => !(isNeeded ||= /^(?:Decorator|AccessorProperty)$/.test(type)),
      );
      if (!isNeeded) return undefined;

      const { default: ts } = await import("typescript");
      const { outputText, sourceMapText } = ts.transpileModule(code, {
        fileName: "bundle.js",
        compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.Preserve, sourceMap: true },
      });
      return { code: outputText.replace(/\/\/# sourceMappingURL=.*$/, ""), map: sourceMapText };
    },
  };
}
