import { existsSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT } from "./build.ts";

function required(path, what) {
  if (!existsSync(path)) throw new Error(`These tests need ${what} at ${path}`);
  return path;
}

/** The official files, laid out as unicode.org's Public folder is. */
export const officialFolder = () => required(join(CHECKOUT, "../shared/ucd"), "the official UCD files");

export const debianFolder = () => required("/usr/share/unicode", "Debian's unicode-data package");
