import { quote } from "../../codegen/declarations/type-text.ts";
import type { Exports } from "./run.ts";

const WIDTH = 100;

interface Place {
  isJson: boolean;
  /** As in `table[3].name`. */
  path: string;
  ancestors: unknown[];
}

const isIdentifier = (name: string): boolean => /^[a-z_$][\w$]*$/i.test(name);

/** Words that an export may be called, but no variable. */
const RESERVED = `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/);

export const isVariableName = (name: string): boolean => isIdentifier(name) && !RESERVED.includes(name);

/** A name in a list of exports, or a key. */
export const nameText = (name: string): string => (isIdentifier(name) ? name : quote(name));

/** A module that has each export as a literal. */
export function literalModule(values: Exports, format: "esm" | "cjs"): string {
  const statements = [...values].map(([name, value], index) => {
    const text = textOf(value, { isJson: false, path: name, ancestors: [] });
    if (format === "cjs") return `exports${isIdentifier(name) ? `.${name}` : `[${quote(name)}]`} = ${text};`;
    if (name === "default") return `export default ${text};`;
    // A variable must not hide a class that a literal needs.
    if (isVariableName(name) && !/^(?:Map|Set|NaN|Infinity|\w+Array)$/.test(name))
      return `export const ${name} = ${text};`;
    return `const _$${index} = ${text};\nexport { _$${index} as ${nameText(name)} };`;
  });
  const prologue =
    format === "cjs" ? ['"use strict";\nObject.defineProperty(exports, "__esModule", { value: true });'] : [];
  return `${[...prologue, ...statements].join("\n\n")}\n`;
}

/** One object, with a key for each export. */
export function jsonFile(values: Exports): string {
  const members = [...values].map(
    ([name, value]) => `${quote(name)}:${textOf(value, { isJson: true, path: name, ancestors: [] })}`,
  );
  return `{\n${members.join(",\n")}\n}\n`;
}

function textOf(value: unknown, place: Place): string {
  const { isJson, path, ancestors } = place;
  const refuse = (what: string, hint = ""): never => {
    throw new Error(`The export ${path} is ${what}, which ${isJson ? "JSON" : "a literal"} can't hold.${hint}`);
  };
  if (typeof value === "function") {
    return refuse("a function", " Export data that an entry computes with it, or generate a module without --literal.");
  }
  if (typeof value === "symbol") return refuse("a symbol");
  if (typeof value === "string") return quote(value);
  if (typeof value !== "object" || value === null) {
    const text = Object.is(value, -0) ? "-0" : typeof value === "bigint" ? `${value}n` : String(value);
    return isJson && /^(?:undefined|NaN|-?Infinity|-?\d+n)$/.test(text) ? refuse(text) : text;
  }
  if (ancestors.includes(value)) return refuse("a part of itself");

  const within = [...ancestors, value];
  const inner = (member: unknown, step: string): string =>
    textOf(member, { isJson, path: path + step, ancestors: within });
  const prototype = Object.getPrototypeOf(value) as object | null;
  const name = prototype?.constructor?.name ?? "Object";
  const isBuiltin =
    prototype === null || prototype === (Reflect.get(globalThis, name) as { prototype: object })?.prototype;
  if (isBuiltin && name === "Object") {
    // Only a computed `__proto__` is a key like any other.
    const keyOf = (key: string): string =>
      isJson ? `${quote(key)}:` : key === "__proto__" ? '["__proto__"]: ' : `${nameText(key)}: `;
    const members = Object.entries(value).flatMap(([key, member]) =>
      isJson && member === undefined ? [] : keyOf(key) + inner(member, `.${key}`),
    );
    // Without a prototype, a table has no entry for "constructor".
    return listOf("{", prototype || isJson ? members : ["__proto__: null", ...members], "}", isJson);
  }
  if (isBuiltin && value instanceof RegExp) {
    return isJson ? inner({ source: value.source, flags: value.flags }, "") : regexText(value);
  }
  if (!isBuiltin || !/^(?:Map|Set|\w*Array)$/.test(name)) return refuse(`an instance of ${name || "a class"}`);
  const items = listOf(
    "[",
    Array.from(value as unknown[], (item, index) => inner(item, `[${index}]`)),
    "]",
    isJson,
  );
  return isJson || name === "Array" ? items : `/* @__PURE__ */ new ${name}(${items})`;
}

/** In ASCII, since a file can't hold a lone surrogate, and tools change or hide other characters. */
function regexText({ source, flags }: RegExp): string {
  const escaped = source.replace(/\\?[^ -~]|\\./g, (text) =>
    /[^ -~]/.test(text) ? `\\u${text.at(-1)!.charCodeAt(0).toString(16).padStart(4, "0")}` : text,
  );
  return `/${escaped}/${flags}`;
}

/** On one line if that is short, and otherwise in filled lines. */
function listOf(open: string, items: string[], close: string, isJson: boolean): string {
  const comma = isJson ? "," : ", ";
  const lines: string[] = [];
  for (const item of items) {
    const joined = `${lines.at(-1)}${comma}${item}`;
    if (lines.length > 0 && joined.length <= WIDTH && !joined.includes("\n")) lines[lines.length - 1] = joined;
    else lines.push(item);
  }
  if (lines.length <= 1 && !lines[0]?.includes("\n")) return open + (lines[0] ?? "") + close;
  return `${open}\n${lines.join(",\n").replace(/^/gm, "  ")}\n${close}`;
}
