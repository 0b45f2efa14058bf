import { existsSync } from "node:fs";
import { resolve } from "node:path";

function required(path, what) {
  if (!existsSync(path)) throw new Error(`These tests need ${what} at ${path}`);
  return path;
}

/** The official files, laid out as unicode.org's Public folder is. */
export function officialFolder() {
  const folder = process.env.UCD_OFFICIAL_DIR;
  if (!folder) throw new Error("Set UCD_OFFICIAL_DIR to a folder of the official files; see docs/architecture.md");
  return required(resolve(folder), "the official UCD files");
}

export const debianFolder = () => required("/usr/share/unicode", "Debian's unicode-data package");
