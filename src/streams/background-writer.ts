import type { FileHandle } from 'node:fs/promises';

/** Each write is a round trip to another thread, so small chunks wait for company. */
const BATCH_BYTES = 2 ** 20;

/** Appends to a file while its caller makes the next chunks. A failure is thrown by a later call. */
export class BackgroundWriter {
  private waiting: Uint8Array[] = [];
  private waitingBytes = 0;
  private writing: Promise<void> | undefined;

  constructor(private readonly file: FileHandle) {}

  /** Keeps the chunk itself: do not change it afterwards. */
  async write(chunk: Uint8Array | string): Promise<void> {
    const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    this.waiting.push(bytes);
    this.waitingBytes += bytes.length;
    // The first chunk finds a full disk before the long work does.
    if (!this.writing) await this.finish();
    else if (this.waitingBytes >= BATCH_BYTES) await this.startWriting();
  }

  async finish(): Promise<void> {
    await this.startWriting();
    await this.writing;
  }

  private async startWriting(): Promise<void> {
    await this.writing;
    this.writing = this.writeAll(this.waiting, this.waitingBytes);
    this.writing.catch(() => undefined);
    this.waiting = [];
    this.waitingBytes = 0;
  }

  private async writeAll(chunks: Uint8Array[], bytes: number): Promise<void> {
    if (bytes === 0) return;
    const { bytesWritten } = await this.file.writev(chunks);
    // A full disk cuts a write short, and only the next one says why.
    if (bytesWritten < bytes) await this.file.writeFile(Buffer.concat(chunks).subarray(bytesWritten));
  }
}
