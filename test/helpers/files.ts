import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { onTestFinished } from "vitest";

export function writeFiles(root, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
}

/** A folder outside the checkout that holds `files` and goes when the test ends. */
export function tempDir(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "ucd-test-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  writeFiles(root, files);
  return root;
}

// Not readdir's own recursion, which follows links on Node 24 and doesn't on Node 20.
function filesBelow(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? filesBelow(path) : entry.isFile() ? path : [];
  });
}

/** Every file under `root`, as text by relative path. */
export function readFiles(root) {
  return Object.fromEntries(
    filesBelow(root)
      .toSorted()
      .map((path) => [relative(root, path), readFileSync(path, "utf8")]),
  );
}
