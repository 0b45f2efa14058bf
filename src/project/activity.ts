import { startTimer } from "../pipeline/events.ts";
import type { EventBody, EventListener } from "../pipeline/events.ts";
import { Notifier } from "../pipeline/notifier.ts";

/** Events of work that is done on demand: it starts with the first import of a version, and ends with the build. */
export class Activity {
  readonly #notifier = new Notifier();
  readonly #listener: EventListener | undefined;
  /** For each listener at work, when it began and when each version did. */
  readonly #open = new Map<EventListener, { elapsed(): number; versions: Map<string, () => number> }>();

  constructor(listener: EventListener | undefined) {
    this.#listener = listener;
  }

  /** `own` is the listener of the pipeline at work. */
  emit(body: EventBody, own?: EventListener): void {
    this.#notifier.emit(body, own, this.#listener);
  }

  begin(version: string, own?: EventListener): void {
    for (const listener of [own, this.#listener]) {
      if (!listener) continue;
      if (!this.#open.has(listener)) {
        this.#open.set(listener, { elapsed: startTimer(), versions: new Map() });
        this.#notifier.emit({ type: "pipeline:start", versions: [version] }, listener);
      }
      const { versions } = this.#open.get(listener)!;
      if (versions.has(version)) continue;
      versions.set(version, startTimer());
      this.#notifier.emit({ type: "version:start", version }, listener);
    }
  }

  async end(): Promise<void> {
    for (const [listener, { elapsed, versions }] of this.#open) {
      for (const [version, since] of versions)
        this.#notifier.emit({ type: "version:end", version, durationMs: since() }, listener);
      this.#notifier.emit({ type: "pipeline:end", durationMs: elapsed() }, listener);
    }
    this.#open.clear();
    const failure = await this.#notifier.settle();
    if (failure) throw new Error(failure.message, { cause: failure.error });
  }
}
