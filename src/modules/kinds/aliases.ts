import { aliasesModule } from "../../codegen/aliases-code.ts";
import { ALIASES_BODY } from "../../codegen/declarations/bodies.ts";
import { importOf } from "../choices.ts";
import { refuseQuery } from "../ids.ts";
import type { Kind } from "./kind.ts";

/** `<version>/aliases` */
export const aliases: Kind = {
  word: "aliases",
  owns: ({ tag }) => tag === "aliases",

  async resolve(id, reader) {
    refuseQuery(id);
    if (id.names.length > 1)
      throw new Error('Nothing follows "aliases": the module exports `properties` and `values`.');
    await reader.aliases(id.version);
    return { ...id, names: ["aliases"] };
  },

  make: async ({ version }, reader) => ({
    code: aliasesModule(await reader.aliases(version)),
    types: ALIASES_BODY,
    properties: [],
  }),

  choices: async (id) => (id.names.length > 1 ? [] : [{ names: id.names, next: importOf(id, "aliases") }]),
};
