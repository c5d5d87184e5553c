// Stops threads whose compiler is about to ask for a garbage collection. Needs --expose-gc and --allow-natives-syntax.
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { stopThread } from '../../dist/search/threads.js';

if (isMainThread) {
  for (let round = 0; round < 2; round++) {
    const worker = new Worker(new URL(import.meta.url));
    await once(worker, 'message');
    await stopThread(worker);
  }
  console.log('stopped');
} else {
  const kept = (globalThis.kept = { fraction: 0.5, objects: [] });
  for (let index = 0; index < 1e6; index++) kept.objects[index % 1e5] = { index };
  // The compiler allocates when it reaches the fraction, long after it starts.
  const long = new Function('x', `${'x = Math.sin(x) + 1;'.repeat(1500)} return x + globalThis.kept.fraction`);
  const tell = (order) => new Function('long', order)(long);
  tell('%PrepareFunctionForOptimization(long); long(1); long(2)');
  globalThis.gc();
  await setTimeout(30);
  globalThis.pressure = new ArrayBuffer(60e6);
  tell('%OptimizeFunctionOnNextCall(long, "concurrent"); long(3)');
  parentPort.on('message', () => undefined).postMessage('compiling');
}
