import { byName, definePipeline, definePipelineRoute, standardParser } from "vite-plugin-ucd/pipeline";
import type { PropertyJson } from "vite-plugin-ucd/pipeline";

/** Why a character deserves a second look in pasted text. Where several apply, the last one counts. */
const RULES = [
  ["Private_Use", "General_Category", ["Co"]],
  ["Control", "General_Category", ["Cc"]],
  ["Deprecated", "Deprecated", ["Y"]],
  ["Unusual_Space", "White_Space", ["Y"]],
  ["Invisible", "Default_Ignorable_Code_Point", ["Y"]],
  ["Changes_Direction", "Bidi_Control", ["Y"]],
] as const;

const hazard = definePipelineRoute({
  id: "text-hazard",
  provides: ["Text_Hazard"],
  depends: RULES.map(([, property]) => `route:${property}` as const),
  filter: byName("PropList.txt"),
  parser: standardParser,
  resolver: (ctx): PropertyJson => ({
    version: ctx.version,
    property: "Text_Hazard",
    file: ctx.file.name,
    defaults: [
      { range: "0000..10FFFF", value: "None" },
      ...RULES.flatMap(([value, property, wanted]) =>
        ctx
          .getRouteData<PropertyJson>(property)[0]!
          .entries.filter((entry) => wanted.some((name) => name === entry.value))
          .map(({ codePoint, range = `${codePoint}..${codePoint}` as const }) => ({ range, value })),
      ),
    ],
    entries: ["0009", "000A", "000D", "0020"].map((codePoint) => ({ codePoint, value: "None" })),
  }),
});

export const pipeline = definePipeline({ versions: ["16.0.0"], routes: [hazard] });
