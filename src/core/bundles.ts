// What scripts/bundle.js and src/launch.ts agree on.
import { crc32 } from 'node:zlib';
import { packageFile } from './package-files.js';

/** The `workerData` that makes the launcher start a search thread. */
export const SEARCH_THREAD = 'gmdr search thread';
/** A file of bytecode starts with this much checksum, which keeps the rest aligned as V8 wants it. */
export const CHECKSUM_BYTES = 8;

/** A bundle's source, and the bytecode that the build left if it ran on this very Node. */
export function bundleFiles(name: 'program' | 'worker'): { source: string; bytecode: string } {
  const stem = packageFile(`dist/bundle/${name}`);
  return { source: `${stem}.js`, bytecode: `${stem}-${process.version}-${process.platform}-${process.arch}.bytecode` };
}

export function checksumOf(source: Uint8Array, bytecode: Uint8Array): Uint8Array {
  return new Uint8Array(Uint32Array.of(crc32(source), crc32(bytecode)).buffer);
}
