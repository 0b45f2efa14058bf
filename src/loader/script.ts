import { isImportMeta, keyOf, namesIn, walk } from "./ast.ts";
import type { Node } from "./ast.ts";

/** The parameter through which a script reaches the loader. It is as long as `import`, so that columns stay. */
export const HOST = "$ucd$_";

const nameOf = (node: Node): string => JSON.stringify(keyOf({ ...node, key: node }));

function linking({ source, specifiers = [] }: Node): { names: string[]; call: string } {
  const names = specifiers.map(({ type, imported, local }) =>
    type.includes("Namespace") ? "" : type.includes("Default") ? '"default"' : nameOf(imported ?? local!),
  );
  return { names, call: `(await ${HOST}.link(${JSON.stringify(source!.value)}, [${names.filter(Boolean)}]))` };
}

/**
 * Turns a bundle into the body of an async function that gives its exports, with every line in its place. Node keeps a
 * module for good, and runs it once; a function can run again, and be freed.
 */
export function toFunctionBody(code: string, program: Node): string {
  const edits: { start: number; end: number; text: string }[] = [];
  const replace = ({ start }: Node, end: number, text: string): void =>
    void edits.push({ start, end, text: text + code.slice(start, end).replace(/[^\n]/g, "") });
  const exported: string[] = [];

  for (const node of program.body as Node[]) {
    const { type, declaration, specifiers = [] } = node;
    const { names = [], call = "" } = node.source ? linking(node) : {};
    const valueOf = (index: number): string => call + (names[index] ? `[${names[index]}]` : "");
    if (type === "ImportDeclaration") {
      const constants = specifiers.map(({ local }, index) => `const ${local!.name} = ${valueOf(index)};`);
      replace(node, node.end, constants.join(" ") || `;${call};`);
    } else if (declaration) {
      exported.push(...[declaration, ...(declaration.declarations ?? [])].flatMap(({ id }) => namesIn(id)));
      replace(node, declaration.start, type === "ExportDefaultDeclaration" && !declaration.id ? "void " : "");
    } else if (type.startsWith("Export")) {
      if (type === "ExportAllDeclaration" && !node.exported) exported.unshift(`...${call}`);
      for (const [index, each] of specifiers.entries())
        exported.push(`[${nameOf(each.exported!)}]: ${call ? valueOf(index) : each.local!.name}`);
      replace(node, node.end, ";");
    }
  }
  if (/\bimport\s*[.(]/.test(code)) {
    walk(program, (node) => {
      if (node.type === "ImportExpression" || isImportMeta(node)) replace(node, node.start + HOST.length, HOST);
    });
  }

  let body = "";
  let done = 0;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    body += code.slice(done, start) + text;
    done = end;
  }
  return `${(body + code.slice(done)).replace(/^#!/, "//")}\nreturn { ${exported.join(", ")} };`;
}
