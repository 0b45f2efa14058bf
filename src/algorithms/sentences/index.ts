import { unpackMachine } from "../../runtime/segment-machine.ts";
import * as loops from "../segmentation/segments.ts";
import { packed } from "./tables.ts";

const machine = /* @__PURE__ */ unpackMachine(packed);

/** The end of the sentence that begins at the boundary `start`. Offsets count UTF-16 units. */
export const next: (text: string, start?: number) => number = /* @__PURE__ */ loops.nextFinder(machine);

/** The last boundary before any offset, or 0. */
export const previous: (text: string, offset: number) => number = /* @__PURE__ */ loops.previousFinder(machine);

/** Each sentence of a text. */
export const split: (text: string) => string[] = /* @__PURE__ */ loops.splitter(machine);

/** The length of what `split` gives, with nothing allocated. */
export const count: (text: string) => number = /* @__PURE__ */ loops.segmentCounter(machine);

/** Each sentence of a text, with its offset. */
export const segments: (text: string) => IterableIterator<{ segment: string; index: number }> =
  /* @__PURE__ */ loops.segmentLister(machine);
