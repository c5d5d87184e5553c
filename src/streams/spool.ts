import { randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { explainFailure } from '../core/errors.js';
import type { Source } from './input.js';

const CHUNK_BYTES = 2 ** 20;
const FEW_CHUNKS = 8;
const MEMORY_BYTES = 8 * 2 ** 20;

/**
 * Bytes set aside for a second pass: in memory while they are few, then in TMPDIR.
 * The file loses its name as soon as it is open, so not even SIGKILL leaves it behind.
 */
export class Spool {
  private file: FileHandle | undefined;
  private held: Uint8Array[] = [];
  private flushed = 0;
  size = 0;

  /** Keeps the chunk itself: do not change it afterwards. */
  async append(chunk: Uint8Array): Promise<void> {
    this.held.push(chunk);
    this.size += chunk.length;
    if (this.size - this.flushed > (this.file ? CHUNK_BYTES : MEMORY_BYTES)) await this.flush();
  }

  async appendAll(chunks: AsyncIterable<Uint8Array>): Promise<void> {
    for await (const chunk of chunks) await this.append(chunk);
  }

  /** The same source, appending here whatever is read from it. */
  recording(source: Source): Source {
    const append = this.append.bind(this);
    return {
      ...source,
      async *bytes(): AsyncGenerator<Uint8Array> {
        for await (const chunk of source.bytes()) {
          await append(chunk);
          yield chunk;
        }
      },
    };
  }

  private async flush(): Promise<void> {
    try {
      if (!this.file) {
        const path = join(tmpdir(), `gmdr-${randomUUID()}`);
        this.file = await open(path, 'wx+', 0o600);
        await unlink(path);
      }
      // Joining is for many small chunks: large ones are not worth a copy.
      const chunks = this.held.length > FEW_CHUNKS ? [Buffer.concat(this.held)] : this.held;
      for (const chunk of chunks) await this.file.writeFile(chunk);
    } catch (error) {
      throw explainFailure(error, `write a temporary file in ${tmpdir()} (TMPDIR)`);
    }
    this.held = [];
    this.flushed = this.size;
  }

  async read(start: number, length: number): Promise<Uint8Array> {
    if (!this.file) {
      if (this.held.length !== 1) this.held = [Buffer.concat(this.held)];
      return this.held[0]!.subarray(start, start + length);
    }
    if (this.flushed < this.size) await this.flush();
    const { buffer, bytesRead } = await this.file.read(Buffer.allocUnsafe(length), 0, length, start);
    return buffer.subarray(0, bytesRead);
  }

  /** What has been appended from `start` to `end`, readable any number of times. */
  source(name: string, start: number = 0, end: number = this.size): Source {
    const read = this.read.bind(this);
    return {
      name,
      rereadable: true,
      async *bytes(): AsyncGenerator<Uint8Array> {
        for (let at = start; at < end; at += CHUNK_BYTES) yield await read(at, Math.min(CHUNK_BYTES, end - at));
      },
    };
  }

  async close(): Promise<void> {
    this.held = [];
    await this.file?.close();
  }
}
