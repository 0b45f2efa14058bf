// A property of the importer's version, for shipped code. A file that imports one says what its values are.
declare module "virtual:ucd/_/*" {
  export function get<Value>(codePoint: number): Value;
  export function has(codePoint: number): boolean;
}
