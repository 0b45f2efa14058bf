/** Quick work shows nothing. */
const INTERVAL_MS = 250;
const CLEAR_LINE = "\r\x1B[2K";

/** All the work at hand shares one line: the first in this list has it. */
let queue: object[] = [];

export interface Progress {
  update(done: number, total: number | undefined): void;
  end(): void;
}

/** A line on the terminal that counts bytes or steps, and goes when the work ends. Silent in pipes and CI logs. */
export function showProgress(verb: string, label: string, unit: "bytes" | "steps" = "steps"): Progress {
  const { stderr, env } = process;
  if (!stderr.isTTY || env.CI || env.TERM === "dumb") return { update() {}, end() {} };
  const format = unit === "bytes" ? formatSize : String;
  let amount = "";
  let drawn = false;
  let due = performance.now() + INTERVAL_MS;
  const draw = (): void => {
    due = performance.now() + INTERVAL_MS;
    if (queue[0] !== timer) return;
    // A line that wraps can't be cleared.
    const room = Math.max((stderr.columns || 80) - verb.length - amount.length - 3, 1);
    stderr.write(`${CLEAR_LINE}${verb} ${label.length > room ? `…${label.slice(-room)}` : label}${amount}`);
    drawn = true;
  };
  const timer = setInterval(draw, INTERVAL_MS).unref();
  // A count of steps covers the downloads that they make.
  queue = unit === "steps" ? [timer, ...queue] : [...queue, timer];
  return {
    update(done, total) {
      amount = ` ${format(done)}${total ? ` of ${format(total)}` : ""}`;
      // Work that never waits gives the timer no turn.
      if (performance.now() > due) draw();
    },
    end() {
      clearInterval(timer);
      queue = queue.filter((other) => other !== timer);
      if (drawn) stderr.write(CLEAR_LINE);
    },
  };
}

export function formatSize(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 1024 ** 2 ? `${Math.round(bytes / 1024)} KiB` : `${Number((bytes / 1024 ** 2).toFixed(1))} MiB`;
}
