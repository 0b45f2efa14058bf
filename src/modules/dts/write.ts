import { MARK, projectDeclarations } from "../../codegen/declarations/project.ts";
import { writeIfChanged } from "../../fs/atomic.ts";
import { readIfPresent } from "../../fs/system.ts";
import { messageOf } from "../../support/errors.ts";
import { memo } from "../../support/memo.ts";
import { Observations } from "../../project/observations.ts";
import type { Project } from "../../project/project.ts";
import type { ProjectState } from "../../project/state.ts";
import { displayPath } from "../../support/paths.ts";
import { clientTypesFor } from "./client.ts";
import { ContentsReader } from "./contents.ts";

/** A text, and all that it was made from. */
interface Written {
  live: ProjectState;
  /** The routes that the build had run. */
  ran: string;
  observations: Observations;
  text: string;
}

interface Writer {
  written?: Written;
  /** Ends when the last update does. */
  idle: Promise<unknown>;
  /** An update that hasn't begun, and so serves all who ask until it does. */
  next?: Promise<void>;
}

const writers = new WeakMap<Project, Writer>();

async function current(project: Project, path: string, before: Written | undefined): Promise<Written> {
  const live = await project.state();
  const graph = await project.graph();
  const ran = JSON.stringify(graph.map(({ id, runs }) => [id, runs.map(({ version, error }) => [version, error])]));
  if (before?.live === live && before.ran === ran && !(await before.observations.changed())) return before;
  // The reader is new each time, since the build may have downloaded what the last one lacked.
  const observations = new Observations();
  const reader = new ContentsReader(project, live, await project.pipelines(), observations);
  const text = projectDeclarations(await reader.read(graph), clientTypesFor(path));
  return { live, ran, observations, text };
}

async function write(path: string, text: string, shown: string): Promise<void> {
  try {
    const present = (await readIfPresent(path))?.toString() ?? "";
    if (present.trim() !== "" && !present.includes(MARK)) {
      throw new Error('it is a file of your own. Delete it, or give the option "dts" another path.');
    }
    // Git may have checked the file out with CRLF, which it then keeps.
    await writeIfChanged(path, present.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text);
  } catch (cause) {
    throw new Error(`The types can't be written to ${shown}: ${messageOf(cause)}`, { cause });
  }
}

/** Brings the file of the option `dts` up to date. While a pipeline can't be loaded, the file stays as it is. */
export function writeDeclarations(project: Project): Promise<void> {
  const { dts, root } = project.options;
  const writer = memo(writers, project, (): Writer => ({ idle: Promise.resolve() }));
  const next = (writer.next ??= writer.idle.then(async () => {
    writer.next = undefined;
    if (!dts || !(await project.pipelines().catch(() => undefined))) return;
    writer.written = await current(project, dts, writer.written);
    await write(dts, writer.written.text, displayPath(root, dts));
  }));
  writer.idle = next.catch(() => undefined);
  return next;
}
