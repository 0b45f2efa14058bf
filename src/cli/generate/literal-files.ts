import { quote } from "../../codegen/declarations/type-text.ts";
import { isIdentifier, isVariableName, nameText, textOf } from "./literal.ts";
import type { Syntax } from "./literal.ts";
import type { Request } from "./request.ts";
import type { Exports } from "./run.ts";

/** A variable must not hide one of these. */
const NEEDED = /^(?:Object|Map|Set|NaN|Infinity|\w+Array)$/;

/** The module or the JSON that has each export as a literal. */
export function literalFile(values: Exports, request: Request, patternOf?: Syntax["patternOf"]): string {
  const { format, isEs5, isWhole } = request;
  const syntax: Syntax = { language: format === "json" ? "JSON" : isEs5 ? "ES5" : "a literal", patternOf };
  const texts = [...values].map(([name, value]): Named => [name, textOf(value, name, syntax)]);
  const whole = isWhole && texts[0]![1];
  if (format === "json") {
    return jsonFile(JSON.parse(whole || `{${texts.map(([name, text]) => `${quote(name)}:${text}`).join()}}`));
  }
  if (format !== "cjs") return `${texts.map((named, index) => esExport(named, index, request)).join("\n\n")}\n`;
  if (whole) return `"use strict";\n\nmodule.exports = ${whole};\n`;
  const prologue = '"use strict";\nObject.defineProperty(exports, "__esModule", { value: true });';
  return `${[prologue, ...texts.map(commonJsExport)].join("\n\n")}\n`;
}

type Named = [name: string, text: string];

function esExport([name, text]: Named, index: number, { format, isEs5 }: Request): string {
  const keyword = isEs5 ? "var" : "const";
  if (isEs5 && !isIdentifier(name))
    throw new Error(`The name of the export ${quote(name)} is one that ES5 can't hold.`);
  // In TypeScript, the default export needs a variable to have its type.
  if (name === "default" && format !== "ts") return `export default ${text};`;
  if (isVariableName(name) && !NEEDED.test(name)) return `export ${keyword} ${name} = ${text};`;
  return `${keyword} _$${index} = ${text};\nexport { _$${index} as ${nameText(name)} };`;
}

function commonJsExport([name, text]: Named): string {
  if (name === "__esModule") throw new Error("The export __esModule has a name that CommonJS keeps for itself.");
  if (name === "__proto__") return `Object.defineProperty(exports, "__proto__", { enumerable: true, value: ${text} });`;
  return `exports${isIdentifier(name) ? `.${name}` : `[${quote(name)}]`} = ${text};`;
}

/**
 * Plain data in a layout that neither `JSON.stringify` nor a formatter gives, by which the file is known again: the
 * outermost members begin on a new line, and are not indented.
 */
export function jsonFile(data: unknown): string {
  const text = (value: unknown): string => textOf(value, "", { language: "JSON" });
  if (typeof data !== "object" || data === null) return `\n${text(data)}\n`;
  if (Array.isArray(data)) return `[\n${text(data).slice(1, -1).trim().replace(/^ {2}/gm, "")}\n]\n`;
  const members = Object.entries(data).map(([key, value]) => `${quote(key)}:${text(value)}`);
  return `{\n${members.join(",\n")}\n}\n`;
}
