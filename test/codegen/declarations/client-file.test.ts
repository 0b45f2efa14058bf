import { expect, test } from "vitest";
import { clientDeclarations } from "../../../src/codegen/declarations/client.ts";
import { RELEASED } from "../../../src/ucd/versions.ts";
import { quietProject } from "../../helpers/project.ts";

test("client.d.ts is current; `npm run client` writes it", async () => {
  const project = quietProject();
  const text = await clientDeclarations(RELEASED, (name) => project.propertyIfPresent("16.0.0", name));
  await expect(text).toMatchFileSnapshot("../../../client.d.ts");
});
