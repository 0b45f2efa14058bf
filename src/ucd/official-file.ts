import { createFilter } from "../pipeline/filters.ts";
import type { PipelineFilter } from "../pipeline/filters.ts";
import { memo } from "../support/memo.ts";
import { isUnihanFile, UNIHAN_ARCHIVE } from "./files.ts";

/** Files that properties use where the sources have them, and can do without. */
export const OPTIONAL_FILES: readonly string[] = ["PropertyAliases.txt", "PropertyValueAliases.txt", "DerivedName.txt"];

const filters = new Map<string, PipelineFilter>();

/**
 * Selects the one official file of this name, in any letter case; or for Unihan's archive, the files in it. Every
 * built-in route has such a filter, and a name always gives the same one.
 */
export function officialFile(name: string): PipelineFilter {
  const single = name !== UNIHAN_ARCHIVE;
  const key = name.toLowerCase();
  const decide: PipelineFilter = ({ file }) => (single ? file.name.toLowerCase() === key : isUnihanFile(file.name));
  return memo(filters, name, () => createFilter({ decide, readsRows: false, names: [name], single }));
}
