import { setTimeout } from 'node:timers/promises';

/** A results stream pads its header by this much, so that holding bytes back never delays the header itself. */
export const HELD_BYTES = 256;
const SHORTEST_WAIT_MS = 100;

/**
 * The same bytes, but the latest few are held back and released one by one while the producer is busy.
 * Only a write reveals that a pipe's reader has gone, and a search may have nothing to write for hours.
 * The waits grow with the silence, so the held bytes outlast any search.
 */
export async function* withHeartbeat(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]();
  let held: Uint8Array = new Uint8Array();
  for (;;) {
    const pending = iterator.next();
    const since = performance.now();
    let next: IteratorResult<Uint8Array> | undefined;
    while (!(next = await within(pending, Math.max(SHORTEST_WAIT_MS, (performance.now() - since) / 16)))) {
      if (held.length > 0) yield held.subarray(0, 1);
      held = held.subarray(1);
    }
    if (next.done) break;
    const bytes = Buffer.concat([held, next.value]);
    held = bytes.subarray(-HELD_BYTES);
    if (bytes.length > HELD_BYTES) yield bytes.subarray(0, -HELD_BYTES);
  }
  yield held;
}

async function within<Value>(pending: Promise<Value>, milliseconds: number): Promise<Value | undefined> {
  const timer = new AbortController();
  try {
    return await Promise.race([pending, setTimeout(milliseconds, undefined, { signal: timer.signal })]);
  } finally {
    timer.abort();
  }
}
