// npm run bench -- [section…] [--write]
// A section is a file of sections/ whose `measure(nodes)` gives blocks of Markdown. All are printed, and `--write` puts
// those that `onPage` has marked into docs/performance.md.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { BENCH, describeMachine, findNodes, installPeers } from "./machine.mjs";
import { writeFigures } from "./report.mjs";

const sections = readdirSync(join(BENCH, "sections"))
  .flatMap((file) => file.match(/^.+(?=\.mjs$)/) ?? [])
  .toSorted();

const { values: flags, positionals } = parseArgs({ allowPositionals: true, options: { write: { type: "boolean" } } });
const unknown = positionals.find((name) => !sections.includes(name));
if (unknown) {
  console.error(`The benchmark has no section "${unknown}". It has: ${sections.join(", ")}.`);
  process.exit(1);
}

installPeers();
const nodes = findNodes();
const machine = describeMachine(nodes);
console.log(machine);
for (const name of positionals.length > 0 ? positionals : sections) {
  // A section that fails must not cost the figures of the others.
  try {
    const { measure } = await import(`./sections/${name}.mjs`);
    const blocks = await measure(nodes);
    console.log(`\n## ${name}\n\n${blocks.map((block) => block.onPage ?? block).join("\n\n")}`);
    const figures = blocks.flatMap((block) => block.onPage ?? []).join("\n\n");
    if (flags.write && figures) await writeFigures({ machine, [name]: figures });
  } catch (error) {
    console.error(`\n## ${name} failed\n`, error);
    process.exitCode = 1;
  }
}
