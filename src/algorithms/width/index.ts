import { unpackMachine } from "../../runtime/segment-machine.ts";
import { widthMeasurer } from "./measure.ts";
import { isAsciiPlain, packed } from "./tables.ts";

const machine = /* @__PURE__ */ unpackMachine(packed);

/** The terminal columns of one line. `ambiguous` is the width of East Asian ambiguous characters, by default 1. */
export const width: (text: string, options?: { ambiguous?: number }) => number = /* @__PURE__ */ widthMeasurer(
  machine,
  isAsciiPlain,
);
