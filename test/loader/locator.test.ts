import { expect, test } from "vitest";
import { parsePipelineLocator, PipelineLoaderError } from "../../src/entries/loader.ts";

const remote = { kind: "remote", provider: "github", owner: "acme", repo: "tables", ref: "HEAD" };

test.each([
  ["./pipelines", { kind: "local", path: "./pipelines" }],
  ["C:\\work\\a.ts", { kind: "local", path: "C:\\work\\a.ts" }],
  ["file:///srv/a%20b.ts", { kind: "local", path: "/srv/a b.ts" }],
  ["github://acme/tables", remote],
  ["github://acme/tables.git/?ref=", remote],
  ["github://acme/tables?ref=v1.0+build&path=src/a%20b.ts", { ...remote, ref: "v1.0+build", path: "src/a b.ts" }],
  ["gitlab://acme/text/tables?ref=fix/x", { ...remote, provider: "gitlab", owner: "acme/text", ref: "fix/x" }],
])("parses %s", (text, locator) => {
  expect(parsePipelineLocator(text)).toEqual(locator);
});

test.each([
  ["", "empty"],
  ["github://acme", "needs an owner and a repository"],
  ["github://acme/tables/src", "no valid name"],
  ["github://../tables", "no valid name"],
  ["gitlab://acme/../tables", "no valid name"],
  ["github://acme/tables?ref=../../x", "no valid Git ref"],
  ["github://acme/tables?ref=.commits", "no valid Git ref"],
  ["github://acme/tables?path=a/%2E%2E/%2E%2E/b", "must stay inside"],
  ["github://acme/tables?path=..\\b", "must stay inside"],
  ["github://acme/tables?branch=main", 'unknown parameter "branch"'],
  ["https://user:secret@example.test/a", '"https://***@example.test/a": https:// is not supported'],
])("refuses %j", (text, reason) => {
  const parse = () => parsePipelineLocator(text);
  expect(parse).toThrow(PipelineLoaderError);
  expect(parse).toThrow(reason);
  expect(parse).toThrow(expect.objectContaining({ code: "INVALID_LOCATOR" }));
});
