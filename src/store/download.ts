import { CUT_ADVICE, deliveryOf } from "../fs/delivery.ts";
import { request, RequestError } from "../fs/request.ts";
import type { Reply, RequestLimits } from "../fs/request.ts";
import { draftNotice, isDraft } from "./draft.ts";
import { noData } from "./errors.ts";
import { IMPOSTOR_ADVICE, impostorFor } from "./plausible.ts";
import { signOfCut } from "./whole.ts";

/** The file that a download should be. */
export interface Expected {
  /** Without it, nothing is known of how the file ends. */
  version?: string;
  path: string;
  /** Whether the lock has these very bytes. They then pass, however they end. */
  isLocked?(bytes: Uint8Array): Promise<boolean> | undefined;
}

/** What shows that the bytes are only a part of the file, unless they are as locked. */
export async function unlockedCut(expected: Expected, bytes: Uint8Array): Promise<string | undefined> {
  const sign = expected.version && signOfCut(expected.version, expected.path, bytes);
  return sign && !(await expected.isLocked?.(bytes)) ? sign : undefined;
}

/** As `request`, where the body of a 200 must be the file. One that was cut short is asked for again. */
export async function requestFile(url: URL, expected: Expected, limits: RequestLimits): Promise<Reply> {
  const reply = await request(url, { ...limits, signOfCut: (body) => unlockedCut(expected, body) });
  const impostor = reply.status === 200 && impostorFor(expected.path, reply.body);
  if (impostor) throw noData(new RequestError(url, `the reply is ${impostor}`, IMPOSTOR_ADVICE));
  return reply;
}

/** Holds what any backend or client gave to the same rules. Throws if it is not the file, and else gives warnings. */
export async function checkDownload(
  expected: Expected & { version: string },
  bytes: Uint8Array,
  location: string,
): Promise<string[]> {
  const { version, path } = expected;
  const impostor = impostorFor(path, bytes);
  if (impostor) throw new Error(`${location} is ${impostor}. ${IMPOSTOR_ADVICE}`);
  const warnings: string[] = [];
  const sign = signOfCut(version, path, bytes);
  if (sign && (await expected.isLocked?.(bytes))) {
    warnings.push(
      `${location} is as locked, but seems cut short: ${sign}. \`npx vite-plugin-ucd lock update\` downloads it again.`,
    );
  } else if (sign && deliveryOf(bytes)) throw new Error(`${location} was cut short: ${sign}. ${CUT_ADVICE}`);
  if (isDraft(bytes))
    warnings.push(`${draftNotice(version)}. It is neither cached nor locked, so each build downloads it anew.`);
  return warnings;
}
