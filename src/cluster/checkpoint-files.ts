// A checkpoint on disk: its state, replaced whole at each save, and beside it any rows, which only grow.
// Writes are synchronous, so that a process that is ending can still make them.
import {
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { crc32 } from 'node:zlib';
import { DataError, explainFailure, systemCode } from '../core/errors.js';
import { unlessUnsupported } from '../streams/atomic-file.js';
import type { PackedRows } from '../streams/packed-rows.js';

const MAGIC = 'gmdr checkpoint ';
/** Raise it with any change to what a checkpoint holds. */
const HEADING = Buffer.from(`${MAGIC}1\n`);
const WORD = 4;

/** How much of the file of rows a state vouches for. A search that was killed may have written more. */
export interface RowsExtent {
  bytes: number;
  checksum: number;
}

export const rowsPath = (path: string): string => `${path}.rows`;
const draftPath = (path: string): string => join(dirname(path), `.${basename(path)}.state.tmp`);

export function damaged(path: string, how: string = 'is damaged'): DataError {
  return new DataError(`the checkpoint ${path} ${how}; delete it to start the search again`);
}

function withFile<Result>(path: string, flags: string | number, use: (file: number) => Result): Result {
  const file = openSync(path, flags);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}

function readAt(file: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(file, bytes, 0, length, position));
}

function isCheckpoint(path: string): boolean {
  // Opening a named pipe would wait for its writer.
  const flags = constants.O_RDONLY | constants.O_NONBLOCK;
  return withFile(path, flags, (file) => readAt(file, 0, MAGIC.length).toString('latin1') === MAGIC);
}

/** Whether the place of a checkpoint's rows holds somebody else's file. */
export function isForeignRows(path: string): boolean {
  if (!statSync(rowsPath(path), { throwIfNoEntry: false })?.isFile()) return false;
  // After a length come V8's tag, its version, and the start of an object.
  const start = withFile(rowsPath(path), 'r', (file) => readAt(file, 0, WORD + 3));
  return start.length > 0 && (start[WORD] !== 0xff || start[WORD + 2] !== 0x6f);
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(WORD);
  bytes.writeUInt32LE(value);
  return bytes;
}

/** Undefined if there is no such file. */
export function readState(path: string): unknown {
  let bytes: Buffer | undefined;
  try {
    if (isCheckpoint(path)) bytes = readFileSync(path);
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return undefined;
    throw explainFailure(error, `read the checkpoint ${path}`);
  }
  if (!bytes)
    throw new DataError(
      `${path} is not a checkpoint, or is a damaged one; delete it, or give --checkpoint another name`,
    );
  if (!word(crc32(bytes.subarray(0, -WORD))).equals(bytes.subarray(-WORD))) throw damaged(path);
  try {
    if (bytes.subarray(0, HEADING.length).equals(HEADING)) return deserialize(bytes.subarray(HEADING.length, -WORD));
  } catch {
    // A later Node.js may write what this one cannot read.
  }
  throw damaged(path, 'is from another version of gmdr or Node.js');
}

function sync(file: number): void {
  try {
    fsyncSync(file);
  } catch (error) {
    unlessUnsupported(error);
  }
}

function keepMode(path: string, draft: number): void {
  try {
    fchmodSync(draft, statSync(path).mode);
  } catch {
    // The first save replaces nothing, and some file systems have no modes.
  }
}

export function writeState(path: string, state: unknown): void {
  const bytes = Buffer.concat([HEADING, serialize(state)]);
  try {
    withFile(draftPath(path), 'w', (file) => {
      keepMode(path, file);
      writeFileSync(file, Buffer.concat([bytes, word(crc32(bytes))]));
      sync(file);
    });
    renameSync(draftPath(path), path);
  } catch (error) {
    rmSync(draftPath(path), { force: true });
    throw error;
  }
}

export function appendRows(path: string, extent: RowsExtent, rows: PackedRows): RowsExtent {
  const payload = serialize(rows);
  const record = Buffer.concat([word(payload.length), payload]);
  withFile(rowsPath(path), constants.O_WRONLY | constants.O_CREAT, (file) => {
    for (let done = 0; done < record.length;) {
      done += writeSync(file, record, done, record.length - done, extent.bytes + done);
    }
  });
  return { bytes: extent.bytes + record.length, checksum: crc32(record, extent.checksum) };
}

export function syncRows(path: string): void {
  withFile(rowsPath(path), 'r+', sync);
}

export function rowsAreWhole(path: string, { bytes, checksum }: RowsExtent): boolean {
  const step = 2 ** 22;
  let found = 0;
  try {
    for (let at = 0; at < bytes; at += step) {
      found = crc32(
        withFile(rowsPath(path), 'r', (file) => readAt(file, at, Math.min(step, bytes - at))),
        found,
      );
    }
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return false;
    throw explainFailure(error, `read ${rowsPath(path)}`);
  }
  return found === checksum;
}

/** Of rows that are whole. */
export function* readRows(path: string, { bytes }: RowsExtent): Generator<PackedRows> {
  for (let at = 0; at < bytes;) {
    const payload = withFile(rowsPath(path), 'r', (file) =>
      readAt(file, at + WORD, readAt(file, at, WORD).readUInt32LE()),
    );
    at += WORD + payload.length;
    yield deserialize(payload) as PackedRows;
  }
}

/** Leaves alone the files that are no longer its own, as when the results were given one's name. */
export function removeCheckpoint(path: string): void {
  try {
    if (isCheckpoint(path)) rmSync(path);
    if (!isForeignRows(path)) rmSync(rowsPath(path), { force: true });
    rmSync(draftPath(path), { force: true });
  } catch (error) {
    if (systemCode(error) !== 'ENOENT') throw explainFailure(error, `remove the checkpoint ${path}`);
  }
}
