import { get as decompositionType } from "virtual:ucd/16.0.0/Decomposition_Type";
import { get as decompositionMapping } from "virtual:ucd/16.0.0/Decomposition_Mapping";
import { get as canonicalCombiningClass } from "virtual:ucd/16.0.0/Canonical_Combining_Class";
import { mapped } from "../describe.ts";
import type { Group } from "../describe.ts";

export default {
  Decomposition_Type: decompositionType,
  Decomposition_Mapping: mapped(decompositionMapping),
  Canonical_Combining_Class: canonicalCombiningClass,
} satisfies Group;
