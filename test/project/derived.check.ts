import { definePipeline, definePipelineRoute, defineProperty, never, standardParser } from "vite-plugin-ucd/pipeline";
import type { DerivedProperty } from "vite-plugin-ucd/pipeline";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const holds = <_Claim extends true>() => {};
type ResultOf<P> = P extends DerivedProperty<string, infer Result> ? Result : never;

const columns = defineProperty({
  name: "Columns",
  from: ["East_Asian_Width", "gc", "Dash", "ccc", "scx", "Name", "Line_Break", "Keys"],
  value(given, codePoint) {
    holds<Same<typeof given.East_Asian_Width, "A" | "F" | "H" | "N" | "Na" | "W">>();
    holds<Same<[typeof given.Dash, typeof given.ccc, typeof given.Name], [boolean, number, string | undefined]>>();
    holds<Same<[typeof given.Keys, typeof codePoint], [unknown, number]>>();
    // @ts-expect-error It is not in `from`.
    void given.Script;
    // @ts-expect-error There is no such category.
    void (given.gc === "Xx");
    return given.Line_Break === "HH" || given.scx.includes("Latin") ? 2 : 1;
  },
});
holds<Same<ResultOf<typeof columns>, 1 | 2>>();

const subset = defineProperty({
  name: "Wide",
  from: [columns],
  value: ({ Columns }) => (Columns > 1 ? "wide" : undefined),
});
const filled = defineProperty({ name: "Filled", from: [subset], value: ({ Wide }) => Wide, default: "narrow" });
holds<Same<[ResultOf<typeof subset>, ResultOf<typeof filled>], ["wide" | undefined, "wide" | "narrow"]>>();

// @ts-expect-error An object is no value.
defineProperty({ name: "Bad", from: [], value: () => ({}) });

const reader = definePipelineRoute({
  id: "r",
  depends: ["route:Columns"],
  filter: never(),
  parser: standardParser,
  resolver() {},
});
definePipeline({ versions: [], routes: [columns, reader] });
