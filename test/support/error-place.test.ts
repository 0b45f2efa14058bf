import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { formatPlace, thrownAt } from "../../src/support/error-place.ts";

const file = resolve("/my app (old)/a.ts");
const withFrames = (...frames) =>
  Object.assign(new Error("x"), { stack: ["Error: x", ...frames.map((frame) => `    at ${frame}`)].join("\n") });

test.each([
  `${file}:3:14`,
  `async ${file}:3:14`,
  `Object.value [as get] (${file}:3:14)`,
  `f (${pathToFileURL(file)}:3:14)`,
])("the place of the frame %s", (frame) => {
  const place = thrownAt(withFrames("JSON.parse (<anonymous>)", "open (node:fs:1:2)", frame));
  expect(place).toEqual({ file, line: 3, column: 14 });
  expect(formatPlace(place, resolve("/my app (old)"))).toBe("a.ts:3:14");
});

test("frames in files that are not the user's are passed over", () => {
  const error = withFrames(`${resolve("/library.js")}:1:1`, `${file}:3:14`);
  expect(thrownAt(error, (each) => each === file).line).toBe(3);
  expect(thrownAt(error, () => false)).toBeUndefined();
  expect(thrownAt("no error")).toBeUndefined();
});
