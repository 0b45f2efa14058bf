// Preloaded into `vite build`. On exit it writes the process's CPU time and peak memory to descriptor 3.
process.on("exit", () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const usage = { cpu: (userCPUTime + systemCPUTime) / 1000, megabytes: (maxRSS * 1024) / 1e6 };
  if (require("node:worker_threads").isMainThread) require("node:fs").writeSync(3, JSON.stringify(usage));
});
