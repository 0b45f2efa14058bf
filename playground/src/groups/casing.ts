import { get as uppercaseMapping } from "virtual:ucd/16.0.0/Uppercase_Mapping";
import { get as lowercaseMapping } from "virtual:ucd/16.0.0/Lowercase_Mapping";
import { get as titlecaseMapping } from "virtual:ucd/16.0.0/Titlecase_Mapping";
import { get as caseFolding } from "virtual:ucd/16.0.0/Case_Folding";
import { mapped } from "../describe.ts";
import type { Group } from "../describe.ts";

export default {
  Uppercase_Mapping: mapped(uppercaseMapping),
  Lowercase_Mapping: mapped(lowercaseMapping),
  Titlecase_Mapping: mapped(titlecaseMapping),
  Case_Folding: mapped(caseFolding),
} satisfies Group;
