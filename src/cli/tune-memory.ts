import { setFlagsFromString } from 'node:v8';

/** Just under the largest block that moves glibc's thresholds. */
const DECOY_BYTES = 31 * 2 ** 20;

/** Suits the process to gigabytes of short-lived buffers, which otherwise cost more than the work on them. */
export function tuneForStreaming(parsesText: boolean): void {
  // Every 64 MB of them would start a marking of the whole heap. Without that, dead lines of text pile up.
  if (!parsesText) setFlagsFromString('--no-incremental-marking');
  // glibc gives freed memory back to the system, to be faulted in again, until it has seen a block this large freed.
  Buffer.allocUnsafeSlow(DECOY_BYTES);
}
