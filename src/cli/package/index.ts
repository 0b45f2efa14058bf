// The last step of the package's own build. It runs the engine just built, and is itself no part of the package.
import { rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { ALGORITHMS } from "../../algorithms/catalogue.ts";
import { clientDeclarations } from "../../codegen/declarations/client.ts";
import { CLIENT_FILE } from "../../modules/dts/client.ts";
import { propertyTypes } from "../../modules/dts/property-types.ts";
import { indexOf, SHIPPED_FILES } from "../../modules/shipped.ts";
import { SHIPPED_CACHE } from "../../project/shipped-cache.ts";
import { builtFile } from "../../support/paths.ts";
import { EMBEDDED_VERSION } from "../../ucd/embedded.ts";
import { RELEASED } from "../../ucd/versions.ts";
import { CacheFiller } from "./cache-filler.ts";
import { collectShipped } from "./shipped-files.ts";

rmSync(SHIPPED_CACHE, { force: true });
const shipped = collectShipped(fileURLToPath(builtFile("../src")));
writeFileSync(SHIPPED_FILES, JSON.stringify(shipped));

const filler = new CacheFiller();
const properties = await filler.fill();
const state = await filler.project.state();
const algorithms = new Map(Object.keys(ALGORITHMS).map((name) => [name, shipped[indexOf(name)]!.types!]));
const client = await clientDeclarations(RELEASED, algorithms, async (name) =>
  properties.includes(name) ? propertyTypes(state, EMBEDDED_VERSION, name) : undefined,
);
writeFileSync(CLIENT_FILE, client);
writeFileSync(SHIPPED_CACHE, await filler.pack());
