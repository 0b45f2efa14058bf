import { execFile } from "node:child_process";
import { generateKeyPairSync, sign, X509Certificate } from "node:crypto";
import { createServer } from "node:https";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { unicodeOrgSource } from "vite-plugin-ucd";
import { OFFICIAL_PATHS } from "../../src/ucd/files.ts";
import { tempProject } from "../helpers/build.ts";
import { reply, startProxy, startServer, startSocksProxy } from "../helpers/server.ts";

const hex = (text) => Buffer.from(text, "hex");

function der(tag, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from([tag, ...(body.length < 128 ? [] : [0x81]), body.length]), body]);
}

/** An Ed25519 key and its self-signed certificate for `localhost` (RFC 5280, 4.1). */
function selfSigned() {
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const algorithm = der(0x30, hex("06032b6570"));
  const name = der(0x30, der(0x31, der(0x30, hex("0603550403"), der(0x0c, "localhost"))));
  const validity = der(0x30, der(0x17, "200101000000Z"), der(0x18, "99991231235959Z"));
  const spki = publicKey.export({ type: "spki", format: "der" });
  const signed = der(0x30, hex("020101"), algorithm, name, validity, name, spki);
  const cert = new X509Certificate(der(0x30, signed, algorithm, der(0x03, [0], sign(null, signed, privateKey))));
  return { cert: cert.toString(), key: privateKey.export({ type: "pkcs8", format: "pem" }) };
}

const READ_TEN = `import { HTTPFileSystemBackend } from "vite-plugin-ucd/fs";
const backend = HTTPFileSystemBackend({ baseUrl: process.argv[2], retries: 0 });
for (let index = 0; index < 10; index++) process.stdout.write(await backend.read(index + ".txt"));`;

test.each([
  ["directly", async () => ""],
  ["through an HTTP proxy", async (port) => (await startProxy(port)).url],
  ["through a SOCKS proxy", async (port) => `socks5://me:secret@127.0.0.1:${(await startSocksProxy(port)).port}`],
])("ten files take one TLS connection %s, which keeps no process alive", async (_, proxyTo) => {
  const { cert, key } = selfSigned();
  // Were the idle connection to hold the process, this would make it outlast the test.
  const server = await startServer(reply(200, "x"), createServer({ cert, key, keepAliveTimeout: 3_600_000 }));
  const cwd = tempProject({ "read.js": READ_TEN, "ca.pem": cert });
  const env = { NODE_EXTRA_CA_CERTS: join(cwd, "ca.pem"), ALL_PROXY: await proxyTo(server.port) };
  const run = promisify(execFile)(process.execPath, ["read.js", `https://localhost:${server.port}`], { cwd, env });
  expect([(await run).stdout, server.connections()]).toEqual(["x".repeat(10), 1]);
});

test("files that a build asks for at once share five connections", async () => {
  const server = await startServer(reply(200, "0041;A\n"));
  const { backend } = unicodeOrgSource({ baseUrl: server.url });
  const paths = OFFICIAL_PATHS.filter((path) => path.endsWith(".txt")).slice(0, 20);
  const found = await Promise.all(paths.map((path) => backend.findFiles("17.0.0", path)));
  expect(found.flat()).toHaveLength(20);
  expect(server.connections()).toBeLessThanOrEqual(5);
});
