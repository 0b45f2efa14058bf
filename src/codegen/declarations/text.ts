// What the text modules export. It is the same in every version.
import type { TextName } from "../../algorithms/catalogue.ts";

const exported = (doc: string, declaration: string): string[] => [`/** ${doc} */`, `export const ${declaration};`];

function segmenterBody(unit: string, ...extra: string[]): string[] {
  return [
    ...exported(
      `The end of the ${unit} that begins at the boundary \`start\`. Offsets count UTF-16 units.`,
      "next: (text: string, start?: number) => number",
    ),
    ...exported("The last boundary before any offset, or 0.", "previous: (text: string, offset: number) => number"),
    ...exported(`Each ${unit} of a text.`, "split: (text: string) => string[]"),
    ...exported("The length of what `split` gives, with nothing allocated.", "count: (text: string) => number"),
    `/** Each ${unit} of a text, with its offset. */`,
    "export const segments: (text: string) => IterableIterator<{",
    ...["segment: string;", "index: number;", ...extra].map((line) => `  ${line}`),
    "}>;",
  ];
}

const BODIES: Record<TextName, string[]> = {
  graphemes: segmenterBody("grapheme cluster"),
  words: segmenterBody("word or gap", "/** It has a letter, an ideograph or a digit. */", "isWordLike: boolean;"),
  sentences: segmenterBody("sentence"),
  lines: segmenterBody("unbreakable piece", "/** A line must end after it. */", "required: boolean;"),
  width: exported(
    "The terminal columns of one line. `ambiguous` is the width of East Asian ambiguous characters, by default 1.",
    "width: (text: string, options?: { ambiguous?: number }) => number",
  ),
};

/** The lines inside the `declare module` of `text/<name>`. */
export const textModuleBody = ({ name }: { name: TextName }): string[] => BODIES[name];
