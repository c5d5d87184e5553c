// gmdr itself, which on exit appends what it used to the file that GMDR_BENCH_USAGE names.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';

// Linux only: it starts with the nanoseconds that this thread has run.
const THREAD_STATISTICS = '/proc/thread-self/schedstat';

process.on('exit', () => {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  const usage = {
    bytes: maxRSS * 1024,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    mainThreadSeconds: existsSync(THREAD_STATISTICS)
      ? parseInt(readFileSync(THREAD_STATISTICS, 'utf8')) / 1e9
      : undefined,
  };
  appendFileSync(process.env.GMDR_BENCH_USAGE, `${JSON.stringify(usage)}\n`);
});

await import('../../bin/gmdr.js');
