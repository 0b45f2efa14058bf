import { format } from "oxfmt";
import { expect, test } from "vitest";
import { findPropertyNames } from "../../src/ucd/aliases.ts";
import { CATALOGUE, NONE, specOf } from "../../src/ucd/catalogue.ts";

const INTRODUCTION = `# Properties

Import any of these as \`virtual:ucd/<version>/<name or alias>\`. Beyond this list, a version's own binary properties
work, and so does every field of [Unihan](modules.md#unihan). \`npx vite-plugin-ucd properties <version>\` lists what one
version has.

This page is generated from the catalogue: \`npx vitest run test/docs/properties -u\`.
`;

function resultOf({ name, kind, short, fallback }) {
  if (name === "Script_Extensions") return "`string[]`, long aliases";
  return {
    binary: "`boolean`",
    enumerated: `\`string\`, ${short ? "short" : "long"} alias`,
    integer: "`number`",
    rational: "`number` or `undefined`",
    "point-map": fallback === NONE ? "Code point or `undefined`" : "Code point",
    "string-map": "`string`",
    text: "`string` or `undefined`",
    name: "`string` or `undefined`",
    aliases: "`{ alias, type }[]`",
    strings: "[Set of strings](modules.md#sequences)",
    sequences: "[Value of a sequence](modules.md#sequences)",
  }[kind];
}

test("docs/properties.md lists the catalogue", async () => {
  const rows = CATALOGUE.toSorted((a, b) => (a.name < b.name ? -1 : 1)).map((spec) => {
    const aliases = new Set(findPropertyNames(spec.name, { version: "16.0.0" }).aliases);
    aliases.delete(spec.name);
    const files = [spec.file, specOf(spec.base)?.file].filter(Boolean);
    const cells = [`\`${spec.name}\``, [...aliases].map((alias) => `\`${alias}\``).join(", "), resultOf(spec)];
    return `| ${[...cells, files.join(", ")].join(" | ")} |`;
  });
  const table = ["| Name | Aliases | `get` gives | Read from |", "| --- | --- | --- | --- |", ...rows].join("\n");
  const page = await format("properties.md", `${INTRODUCTION}\n${table}\n`, { printWidth: 120 });
  await expect(page.code).toMatchFileSnapshot("../../docs/properties.md");
});
