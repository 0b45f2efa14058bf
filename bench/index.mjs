// npm run bench -- [section…] [--write]
import { parseArgs } from "node:util";
import { describeMachine, findNodes, installPeers } from "./machine.mjs";
import { writeFigures } from "./report.mjs";

const SECTIONS = ["size", "lookup", "load", "build", "scale"];

const { values: flags, positionals } = parseArgs({ allowPositionals: true, options: { write: { type: "boolean" } } });
const unknown = positionals.find((name) => !SECTIONS.includes(name));
if (unknown) {
  console.error(`The benchmark has no section "${unknown}". It has: ${SECTIONS.join(", ")}.`);
  process.exit(1);
}

installPeers();
const nodes = findNodes();
for (const name of positionals.length > 0 ? positionals : SECTIONS) {
  const { measure } = await import(`./sections/${name}.mjs`);
  const figures = [...(await measure(nodes)), describeMachine(name, nodes)].join("\n\n");
  console.log(`\n## ${name}\n\n${figures}`);
  if (flags.write) await writeFigures(name, figures);
}
