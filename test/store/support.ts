import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { expect } from "vitest";
import { inTurn, reply, reset, stall, startServer } from "../helpers/server.ts";
import { dataFile } from "../helpers/upstream.ts";

export const LOCK = ".ucd-store.lock";
export const sha = (data) => `sha256:${createHash("sha256").update(data).digest("hex")}`;

/** A version's files, each with a header that names the version. */
export function filesOf(version, rows) {
  return Object.fromEntries(Object.entries(rows).map(([path, text]) => [path, dataFile(version, path, text)]));
}

/** The data of an operation that must succeed. */
export async function ok(operation) {
  const { data, error } = await operation;
  expect(error).toBeNull();
  return data;
}

export const names = (files) => files.map(({ name }) => name);

/** Limits under which every fault shows at once. Only a stall has to wait for its time-out. */
export const limitsFor = (fault) => ({
  retries: 1,
  retryDelayMs: 1,
  maxBytes: 50_000,
  ...(/stall/.test(fault) && { timeoutMs: 1500 }),
});

/** Ways to fail a request for `body`: each with its handler, and what the message must say of the cause and the remedy. */
export function lastingFaults(body) {
  const huge = body.repeat(2000);
  return [
    ["a 404", reply(404), /404.*Check the|no source has.*looked in/s],
    ["a 403", reply(403), /403.*Check your credentials/],
    ["a 429", reply(429, "", { "retry-after": "0" }), /429.*try again later/],
    ["a 503", reply(503), /503.*Try again later/],
    ["a reset", reset(body), /broke off.*try again/],
    ["a stall", stall(body), /nothing arrived for 1\.5 s.*try again/],
    [
      "a redirect loop",
      (request, response) => reply(302, "", { location: request.url })(request, response),
      /redirects more than.*Check the address/,
    ],
    ["an HTML page", reply(200, "<!DOCTYPE html><title>Log in</title>"), /an HTML page.*Check the address/],
    ["a body past the limit", reply(200, huge), /over the limit.*Check that/],
    [
      "a body that inflates past the limit",
      reply(200, gzipSync(huge), { "content-encoding": "gzip" }),
      /over the limit.*Check that/,
    ],
  ];
}

/** Ways to answer with `body` in the end. Each makes its handler. */
export function passingFaults(body) {
  const once = (fault) => () => inTurn(fault, reply(200, body));
  return [
    ["a 429", once(reply(429, "", { "retry-after": "0" }))],
    ["a 503", once(reply(503))],
    ["a reset", once(reset(body))],
    ["a stall", once(stall(body))],
    ["a redirect", async () => reply(301, "", { location: (await startServer(reply(200, body))).url })],
  ];
}
