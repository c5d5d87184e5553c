// The entry point of a search thread: a job first, then tasks, each answered in turn.
import { on } from 'node:events';
import { parentPort } from 'node:worker_threads';
import { DataError } from '../core/errors.js';
import type { Describe, Job, Reply, Scan } from './messages.js';
import { Scanner } from './scanner.js';

const port = parentPort!;
let scanner: Scanner | undefined;

function reply(message: Reply, records?: Float64Array): void {
  port.postMessage(message, records ? [records.buffer as ArrayBuffer] : []);
}

try {
  for await (const [message] of on(port, 'message') as AsyncIterable<[Job | Scan | Describe]>) {
    if (!('kind' in message)) {
      scanner = new Scanner(message, message.plan && (await import('../stats/normal.js')).normalUpperTail);
    } else if (message.kind === 'describe') {
      const answer = scanner!.describe(message);
      reply({ answer }, answer.records);
    } else {
      const answer = scanner!.scan(message);
      reply({ answer }, typeof answer === 'object' ? answer.rows.records : undefined);
    }
  }
} catch (error) {
  // An error loses its class between threads.
  if (!(error instanceof DataError)) throw error;
  reply({ refusal: error.message });
}
