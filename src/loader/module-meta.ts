import { createRequire, isBuiltin } from "node:module";
import { dirname, extname } from "node:path";
import { pathToFileURL } from "node:url";
import MagicString from "magic-string";
import type { Plugin } from "rolldown";
import { isImportMeta, namesIn, walk } from "./ast.ts";
import type { Node } from "./ast.ts";

/** What `import.meta` is in the source file at `filename`. */
export function metaOf(filename: string): object {
  const url = pathToFileURL(filename).href;
  const resolve = (target: string | URL): string => {
    const specifier = String(target);
    if (/^\.{0,2}\//.test(specifier) || URL.canParse(specifier)) return new URL(specifier, url).href;
    return isBuiltin(specifier) ? `node:${specifier}` : pathToFileURL(createRequire(url).resolve(specifier)).href;
  };
  return { url, filename, dirname: dirname(filename), resolve };
}

/** Keeps each file's own place on disk in `import.meta`, `__dirname`, `__filename` and computed `import()`. */
export function moduleMetaPlugin(): Plugin {
  return {
    name: "ucd-module-meta",
    transform(code, id) {
      // A "sideEffects": false in package.json is meant for the app, and must not drop a pipeline's imports.
      const unchanged = { moduleSideEffects: true };
      if (!/\.[cm]?[jt]sx?$/.test(id) || id.startsWith("\0")) return unchanged;
      if (!/import\s*[.(]|__dirname|__filename/.test(code)) return unchanged;
      let program: Node;
      try {
        program = this.parse(code, { lang: extname(id).replace(/^\.[cm]?/, "") as "ts" }) as unknown as Node;
      } catch {
        // Rolldown reports the syntax error, with its position.
        return unchanged;
      }

      const text = new MagicString(code);
      const meta = `import.meta.ucd.metaOf(${JSON.stringify(id)})`;
      const paths = new Map(Object.entries({ __dirname: dirname(id), __filename: id }));
      walk(program, (node, parents) => {
        if (isImportMeta(node)) text.update(node.start, node.end, meta);
        if (node.type === "ImportExpression" && !isConstant(node.source!)) {
          text.appendLeft(node.source!.start, `${meta}.resolve(`).appendRight(node.source!.end, ")");
        }
        const declared = node.type === "VariableDeclarator" && parents.length <= 3 ? node.id : node.local;
        for (const name of namesIn(declared)) paths.delete(name);
      });
      const start = code.startsWith("#!") ? code.indexOf("\n") + 1 : 0;
      for (const [name, path] of paths) {
        if (code.includes(name)) text.appendLeft(start, `var ${name} = ${JSON.stringify(path)};`);
      }
      return { ...unchanged, code: text.toString(), map: text.generateMap({ hires: true }).toString() };
    },
  };
}

function isConstant(node: Node): boolean {
  return node.type === "Literal" || (node as { expressions?: Node[] }).expressions?.length === 0;
}
