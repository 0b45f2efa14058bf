/** Quick downloads show nothing. */
const INTERVAL_MS = 250;
const CLEAR_LINE = "\r\x1B[2K";

export interface Progress {
  update(received: number, total: number | undefined): void;
  end(): void;
}

/** A line on the terminal that counts a download's bytes, and goes when it ends. Silent in pipes and CI logs. */
export function showProgress(label: string): Progress {
  const { stderr, env } = process;
  if (!stderr.isTTY || env.CI || env.TERM === "dumb") return { update() {}, end() {} };
  let amount = "";
  let drawn = false;
  const timer = setInterval(() => {
    // A line that wraps can't be cleared.
    const room = Math.max((stderr.columns || 80) - "Downloading ".length - amount.length - 2, 1);
    stderr.write(`${CLEAR_LINE}Downloading ${label.length > room ? `…${label.slice(-room)}` : label}${amount}`);
    drawn = true;
  }, INTERVAL_MS).unref();
  return {
    update(received, total) {
      amount = ` ${formatSize(received)}${total ? ` of ${formatSize(total)}` : ""}`;
    },
    end() {
      clearInterval(timer);
      if (drawn) stderr.write(CLEAR_LINE);
    },
  };
}

export function formatSize(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 1024 ** 2 ? `${Math.round(bytes / 1024)} KiB` : `${Number((bytes / 1024 ** 2).toFixed(1))} MiB`;
}
