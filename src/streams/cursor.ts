/** Reads exact numbers of bytes from chunks of any size. */
export class ByteCursor {
  private readonly chunks: AsyncIterator<Uint8Array>;
  private pending: Uint8Array = new Uint8Array();
  position = 0;

  constructor(bytes: AsyncIterable<Uint8Array>) {
    this.chunks = bytes[Symbol.asyncIterator]();
  }

  async atEnd(): Promise<boolean> {
    while (this.pending.length === 0) {
      const next = await this.chunks.next();
      if (next.done) return true;
      this.pending = next.value;
    }
    return false;
  }

  private take(most: number): Buffer {
    const { buffer, byteOffset, length } = this.pending;
    const taken = Buffer.from(buffer, byteOffset, Math.min(most, length));
    this.pending = this.pending.subarray(taken.length);
    this.position += taken.length;
    return taken;
  }

  /** Returns fewer bytes than asked only at the end. Memory follows the bytes that arrive, not the length asked. */
  async read(length: number): Promise<Buffer> {
    const parts: Buffer[] = [];
    const end = this.position + length;
    while (this.position < end && (this.pending.length > 0 || !(await this.atEnd()))) {
      parts.push(this.take(end - this.position));
    }
    return parts.length === 1 ? parts[0]! : Buffer.concat(parts);
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}
