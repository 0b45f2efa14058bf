import { quote } from "../../codegen/declarations/type-text.ts";
import type { Pattern } from "../../codegen/regex/es5.ts";

const WIDTH = 100;

export const isIdentifier = (name: string): boolean => /^[a-z_$][\w$]*$/i.test(name);

/** Words that an export may be called, but no variable. */
const RESERVED = `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/);

export const isVariableName = (name: string): boolean => isIdentifier(name) && !RESERVED.includes(name);

/** A name in a list of exports, or a key. */
export const nameText = (name: string): string => (isIdentifier(name) ? name : quote(name));

export interface Syntax {
  language: "JSON" | "ES5" | "a literal";
  /** What to write in place of a regular expression. */
  patternOf?(regex: RegExp, path: string): Pattern;
}

/** A value as text that gives it back. What would be lost is an error, which calls the value `path`. */
export function textOf(value: unknown, path: string, syntax: Syntax, ancestors: unknown[] = []): string {
  const { language } = syntax;
  const isJson = language === "JSON";
  const refuse = (what: string, hint = ""): never => {
    throw new Error(`The export ${path} is ${what}, which ${language} can't hold.${hint}`);
  };
  if (typeof value === "function") {
    return refuse("a function", " Export data that an entry computes with it, or generate a module without --literal.");
  }
  if (typeof value === "symbol") return refuse("a symbol");
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return language === "a literal" ? `${value}n` : refuse(`the bigint ${value}n`);
  if (typeof value !== "object" || value === null) {
    const text = Object.is(value, -0) ? "-0" : String(value);
    return isJson && /^(?:undefined|NaN|-?Infinity)$/.test(text) ? refuse(text) : text;
  }
  if (ancestors.includes(value)) return refuse("a part of itself");

  const within = [...ancestors, value];
  const inner = (member: unknown, step: string): string => textOf(member, path + step, syntax, within);
  const prototype = Object.getPrototypeOf(value) as object | null;
  const name = prototype?.constructor?.name ?? "Object";
  const isBuiltin =
    prototype === null || prototype === (Reflect.get(globalThis, name) as { prototype: object })?.prototype;
  if (!isBuiltin || !/^(?:Object|RegExp|Map|Set|\w*Array)$/.test(name))
    return refuse(`an instance of ${name || "a class"}`);
  const lost = Reflect.ownKeys(value).find((key) => !isWritten(value, name, key));
  if (lost !== undefined) {
    const kind = name === "Object" ? "an object with the hidden" : `an instance of ${name} with the extra`;
    return refuse(`${kind} property ${String(lost)}`);
  }

  if (name === "Object") {
    const entries = Object.entries(value).filter(([, member]) => !(isJson && member === undefined));
    return objectText(
      entries.map(([key, member]) => [key, inner(member, `.${key}`)]),
      prototype !== null,
      language,
    );
  }
  if (value instanceof RegExp) {
    const { source, flags } = syntax.patternOf?.(value, path) ?? value;
    return isJson ? inner({ source, flags }, "") : regexText({ source, flags });
  }
  if (language === "ES5" && name !== "Array") return refuse(`an instance of ${name}`, " Export an array or an object.");
  const items = Array.from(value as unknown[], (item, index) =>
    name === "Array" && !isJson && !(index in value) ? "" : inner(item, `[${index}]`),
  );
  // A last comma is no hole.
  const list = listOf("[", items.at(-1) === "" ? [...items, ""] : items, "]", isJson);
  return isJson || name === "Array" ? list : `/* @__PURE__ */ new ${name}(${list})`;
}

/** Whether the literal for an instance of the class `name` has this own property, or needs none. */
function isWritten(value: object, name: string, key: string | symbol): boolean {
  // These two only mark a module's namespace.
  if (key === Symbol.toStringTag || key === "__esModule") return name === "Object";
  if (typeof key === "symbol") return false;
  if (name === "Object") return Object.prototype.propertyIsEnumerable.call(value, key);
  if (name === "RegExp") return key === "lastIndex";
  if (key === "length") return name === "Array";
  return /^(?:0|[1-9]\d*)$/.test(key) && Number(key) < (value as unknown[]).length;
}

/** Without a prototype, a table has no entry for "constructor". And only a computed `__proto__` is a key like any other. */
function objectText(
  members: [key: string, text: string][],
  hasPrototype: boolean,
  language: Syntax["language"],
): string {
  const braced = (items: string[]): string => listOf("{", items, "}", language === "JSON");
  if (language === "JSON") return braced(members.map(([key, text]) => `${quote(key)}:${text}`));
  const keyed = members.map(([key, text]) => `${key === "__proto__" ? '["__proto__"]' : nameText(key)}: ${text}`);
  if (language !== "ES5") return braced(hasPrototype ? keyed : ["__proto__: null", ...keyed]);
  if (hasPrototype && members.every(([key]) => key !== "__proto__")) return braced(keyed);
  // ES5 has syntax for neither.
  const pairs = members.map(([key, text]) => `[${quote(key)}, ${text}]`);
  const define =
    "function (to, pair) {\n  return Object.defineProperty(to, pair[0], { value: pair[1], enumerable: true, writable: true, configurable: true });\n}";
  return `${listOf("[", pairs, "]", false)}.reduce(${define}, ${hasPrototype ? "{}" : "Object.create(null)"})`;
}

/** In ASCII, since a file can't hold a lone surrogate, and tools change or hide other characters. */
function regexText({ source, flags }: Pattern): string {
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
