// A thread takes about as long to boot as the program does, so a few are started before they are needed.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { packageFile } from '../core/package-files.js';

export const EARLY_THREADS = 2;

const spare = new Set<Worker>();

function startThread(): Worker {
  // The parent's own flags, such as --input-type or a loader, need not suit a worker.
  return new Worker(packageFile('dist/bundle/worker.js'), { execArgv: [] });
}

export function startSpareThreads(most: number = availableParallelism()): void {
  while (spare.size < Math.min(EARLY_THREADS, most)) {
    const worker = startThread();
    // Should it fail, so will the one started in its place, and the search reports that.
    const forget = (): boolean => spare.delete(worker);
    worker.on('error', forget).on('exit', forget).unref();
    spare.add(worker);
  }
}

export function takeThread(): Worker {
  const [worker = startThread()] = spare;
  spare.delete(worker);
  return worker;
}
