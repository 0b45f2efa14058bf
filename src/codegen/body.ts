import { PURE } from "./literal.ts";

/** The part of a module that depends on its kind of property. The file runtime/a-b.ts is in scope as `$a_b`. */
export interface Body {
  /** Statements without side effects, which export `get` and the kind's other names. */
  code: string[];
  /** An expression for the code point entries. */
  entries: string;
  /** Exported functions, beside `get`, that the default export has too. */
  methods?: string[];
  /** Names from `sharedExport` that the default export has too. */
  extras?: string[];
}

/** An export that the default export can reach, through `<name>Once`, without making it before it is used. */
export function sharedExport(name: string, expression: string): string[] {
  return [
    `const ${name}Once = ${PURE} $default_export.once(() => ${expression});`,
    `export const ${name} = ${PURE} ${name}Once();`,
  ];
}
