import { messageOf } from "../../support/errors.ts";
import { memo } from "../../support/memo.ts";

interface Outcome {
  task: () => Promise<unknown>;
  /** The result, or the error's message. */
  text: Promise<string | undefined>;
  failed: boolean;
}

export interface Changes {
  /** The modules that would now come out otherwise. */
  ids: string[];
  /** One of them had failed. */
  hadFailure: boolean;
}

const textOf = (run: Promise<unknown>): Outcome["text"] => run.then((result) => JSON.stringify(result), messageOf);
const hasFailed = (steps: Map<string, Outcome>): boolean => [...steps.values()].some(({ failed }) => failed);

/** What went into each module that a dev server made, so that a change updates just the modules that it alters. */
export class Outcomes {
  readonly #modules = new Map<string, Map<string, Outcome>>();

  get hasFailure(): boolean {
    return [...this.#modules.values()].some(hasFailed);
  }

  record<Result>(id: string, step: string, task: () => Promise<Result>): Promise<Result> {
    const run = task();
    const outcome = { task, text: textOf(run), failed: false };
    run.catch(() => (outcome.failed = true));
    memo(this.#modules, id, () => new Map<string, Outcome>()).set(step, outcome);
    return run;
  }

  /** For a module whose own file changed. */
  forget(id: string): void {
    this.#modules.delete(id);
  }

  /** Runs the steps again. A module that changed is forgotten, since the server will make it anew. */
  async compare({ onlyFailures }: { onlyFailures: boolean }): Promise<Changes> {
    const changes: Changes = { ids: [], hadFailure: false };
    for (const [id, steps] of Array.from(this.#modules)) {
      if (onlyFailures && !hasFailed(steps)) continue;
      const differs = [...steps.values()].map(async ({ task, text }) => (await text) !== (await textOf(task())));
      if (!(await Promise.all(differs)).includes(true)) continue;
      changes.ids.push(id);
      changes.hadFailure ||= hasFailed(steps);
      this.forget(id);
    }
    return changes;
  }
}
