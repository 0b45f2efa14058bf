import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readlinkSync, rmdirSync, unlinkSync, writeFileSync } from "node:fs";
import { stat, utimes } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { removePath, retryIfBusy } from "./atomic.ts";
import { codeOf, isRunning } from "./system.ts";

const TICKET = /^([\da-f]{12})-(\d+)-[\da-f-]{36}$/;
const HEARTBEAT_MS = 1000;
/** How long a silent ticket counts, where its process can't be looked up: another machine or container. */
const FOREIGN_SILENCE_MS = 10_000;
/** The same for a process that runs: it may be busy, or another one may have been given its id. */
const LOCAL_SILENCE_MS = 60_000;
const PATIENCE_MS = 120_000;

/**
 * Runs `task` while no other caller, in any process, runs one for the same `folder`.
 *
 * A caller puts a ticket in the folder, and goes ahead if it then finds no other. Tickets have unique names, so
 * removing a dead holder's can never remove a live one's, which is the race in taking over a single lock file.
 */
export async function withMutex<T>(folder: string, task: () => Promise<T>): Promise<T> {
  const machine = machineId();
  const name = `${machine}-${process.pid}-${randomUUID()}`;
  const ticket = join(folder, name);
  const deadline = Date.now() + PATIENCE_MS;
  for (let attempt = 1; !(await enter(folder, name, machine)); attempt++) {
    if (Date.now() > deadline) {
      throw new Error(`Another process has held ${folder} for two minutes. If none is running, delete that folder.`);
    }
    await sleep(Math.random() * Math.min(attempt * 10, 200));
  }
  const heartbeat = setInterval(() => utimes(ticket, new Date(), new Date()).catch(() => {}), HEARTBEAT_MS).unref();
  try {
    return await task();
  } finally {
    clearInterval(heartbeat);
    await retryIfBusy(() => unlinkSync(ticket)).catch(unlessGone);
    await retryIfBusy(() => rmdirSync(folder)).catch(() => {});
  }
}

async function enter(folder: string, name: string, machine: string): Promise<boolean> {
  try {
    await retryIfBusy(() => mkdirSync(folder, { recursive: true }));
    if (await hasRival(folder, name, machine)) return false;
    await retryIfBusy(() => writeFileSync(join(folder, name), ""));
  } catch (error) {
    // The last holder removes the folder as it leaves.
    if (codeOf(error) === "ENOENT") return false;
    throw error;
  }
  if (!(await hasRival(folder, name, machine))) return true;
  await removePath(join(folder, name));
  return false;
}

async function hasRival(folder: string, own: string, machine: string): Promise<boolean> {
  for (const name of await retryIfBusy(() => readdirSync(folder))) {
    const [, owner, pid] = TICKET.exec(name) ?? [];
    if (name === own || !owner) continue;
    // A ticket that can't be looked at may be a live one.
    const stats = await retryIfBusy(() => stat(join(folder, name))).catch(unlessGone);
    if (!stats) continue;
    const silence = Math.abs(Date.now() - stats.mtimeMs);
    if (owner === machine ? isRunning(Number(pid)) && silence < LOCAL_SILENCE_MS : silence < FOREIGN_SILENCE_MS) {
      return true;
    }
    await removePath(join(folder, name));
  }
  return false;
}

function unlessGone(error: unknown): undefined {
  if (codeOf(error) !== "ENOENT") throw error;
}

/** Equal for processes that see each other's ids. Containers can share a host name, but not a PID namespace. */
function machineId(): string {
  let namespace = "";
  try {
    namespace = readlinkSync("/proc/self/ns/pid");
  } catch {
    // Only Linux has namespaces.
  }
  return createHash("sha256").update(`${hostname()} ${namespace}`).digest("hex").slice(0, 12);
}
