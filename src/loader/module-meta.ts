import { dirname, extname } from "node:path";
import type { Plugin } from "rolldown";
import { isImportMeta, namesIn, walkFree } from "./ast.ts";
import type { Node } from "./ast.ts";
import { HOST } from "./script.ts";

const NEEDS_PLACE = /import\s*[.(]|__dirname|__filename|\brequire\b(?!\(["'][^"']*["']\))/;

/**
 * Keeps each file's own place on disk in `import.meta`, `__dirname`, `__filename`, and computed imports and requires.
 * The bundle then needs a host: that of `evaluateBundle`, or of `installHost`.
 */
export function moduleMetaPlugin(): Plugin {
  return {
    name: "ucd-module-meta",
    async transform(code, id) {
      // A "sideEffects": false in package.json is meant for the app, and must not drop a pipeline's imports.
      const unchanged = { moduleSideEffects: true };
      if (!/\.[cm]?[jt]sx?$/.test(id) || id.startsWith("\0") || !NEEDS_PLACE.test(code)) return unchanged;
      let program: Node;
      try {
        program = this.parse(code, { lang: extname(id).replace(/^\.[cm]?/, "") as "ts" }) as unknown as Node;
      } catch {
        // Rolldown reports the syntax error, with its position.
        return unchanged;
      }

      const { default: MagicString } = await import("magic-string");
      const text = new MagicString(code);
      const meta = `${HOST}.metaOf(${JSON.stringify(id)})`;
      const supplied = new Map([
        ["__dirname", JSON.stringify(dirname(id))],
        ["__filename", JSON.stringify(id)],
        ["require", `${meta}.require`],
      ]);
      const uses: [node: Node, parent: Node][] = [];
      walkFree(program, (node, parents) => {
        const parent = parents.at(-1)!;
        if (isImportMeta(node)) text.update(node.start, node.end, meta);
        if (node.type === "ImportExpression" && !isConstant(node.source))
          text.update(node.start, node.start + "import".length, `${meta}.import`);
        const declared = parents.length <= 3 ? (node.id ?? node.local) : undefined;
        for (const name of namesIn(declared)) supplied.delete(name);
        // Rolldown follows a constant require().
        if (node.type === "Identifier" && !(parent.callee === node && isConstant(parent.arguments![0])))
          uses.push([node, parent]);
      });
      for (const [{ name, start, end }, parent] of uses) {
        const value = supplied.get(name!);
        if (value === undefined || (parent.type === "AssignmentExpression" && parent.start === start)) continue;
        const isShorthand = parent.type === "Property" && parent.start === start;
        text.update(start, end, isShorthand ? `${name}: ${value}` : value);
      }
      if (!text.hasChanged()) return unchanged;
      return { ...unchanged, code: text.toString(), map: text.generateMap({ hires: "boundary" }).toString() };
    },
  };
}

function isConstant(node: Node | null | undefined): boolean {
  return node?.type === "Literal" || (node as { expressions?: Node[] } | undefined)?.expressions?.length === 0;
}
