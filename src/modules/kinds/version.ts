import { versionBody } from "../../codegen/declarations/bodies.ts";
import { quote } from "../../codegen/declarations/type-text.ts";
import { importOf } from "../choices.ts";
import type { Kind } from "./kind.ts";

/** `<version>`. Its `regex` tag is compiled where it is used, and so is no export. */
export const version: Kind = {
  owns: ({ names }) => names.length === 0,
  resolve: async (id) => id,
  make: async (id) => ({
    code: `export const version = ${JSON.stringify(id.version)};\n`,
    types: versionBody(quote(id.version)),
    properties: [],
    hasNoData: true,
  }),
  choices: async (id) => importOf(id),
};
