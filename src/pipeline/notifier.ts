import { messageOf } from "../support/errors.ts";
import type { EventBody, EventListener, PipelineError } from "./events.ts";

/** Sends events to listeners, which can neither hold a run up nor break it off. */
export class Notifier {
  readonly #pending = new Set<Promise<unknown>>();
  #failure: PipelineError | undefined;

  emit(body: EventBody, ...listeners: (EventListener | undefined)[]): void {
    const event = { ...body, timestamp: Date.now() };
    for (const listener of listeners) {
      if (!listener) continue;
      const call = (async () => listener(event))()
        .catch(
          (error: unknown) =>
            (this.#failure ??= { scope: "pipeline", message: `onEvent failed: ${messageOf(error)}`, error }),
        )
        .finally(() => this.#pending.delete(call));
      this.#pending.add(call);
    }
  }

  /** Waits for the listeners, and gives the first failure since the last call. */
  async settle(): Promise<PipelineError | undefined> {
    await Promise.all(this.#pending);
    const failure = this.#failure;
    this.#failure = undefined;
    return failure;
  }
}
