import { significant } from './numbers.js';

const ZERO = 0x30;
const POINT = 0x2e;
const FOUR_ZEROS = 0x30303030;
const CHUNK_BYTES = 2 ** 18;
const LONGEST_NUMBER = 32;
const POWERS = Float64Array.from({ length: 14 }, (_, power) => Number(`1e${power}`));
/** Scaling errs by under 1e-7, so a scaled value further than this from a half rounds as the exact one would. */
const DOUBT = 1e-6;

/** The ASCII of 0000 to 9999, as little-endian words. */
const QUADS = Int32Array.from({ length: 10_000 }, (_, quad) => {
  const digit = (power: number): number => Math.floor(quad / power) % 10;
  return FOUR_ZEROS + digit(1000) + (digit(100) << 8) + (digit(10) << 16) + (digit(1) << 24);
});

/** Text built straight in bytes: through strings, a row costs several times what the search spent on it. */
export class TextBuffer {
  private buffer = Buffer.allocUnsafeSlow(1024);
  private view = new DataView(this.buffer.buffer);
  private length = 0;

  private reserve(bytes: number): void {
    if (this.length + bytes > this.buffer.length) this.moveTo(2 * (this.length + bytes));
  }

  private moveTo(size: number): void {
    const fresh = Buffer.allocUnsafeSlow(size);
    this.buffer.copy(fresh, 0, 0, this.length);
    this.buffer = fresh;
    this.view = new DataView(fresh.buffer);
  }

  byte(code: number): void {
    this.reserve(1);
    this.buffer[this.length++] = code;
  }

  /** For a few bytes, where a loop beats a native copy. */
  bytes(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    const { buffer, length } = this;
    for (let index = 0; index < bytes.length; index++) buffer[length + index] = bytes[index]!;
    this.length += bytes.length;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.buffer.write(text, this.length);
  }

  /** The same text as `significant(value)`. */
  significant(value: number): void {
    this.reserve(LONGEST_NUMBER);
    if (value >= 0 && value < 1e8 && (value | 0) === value) {
      this.whole(value | 0);
      return;
    }
    let decimals = 8;
    if (value >= 1) while (decimals > 1 && value >= POWERS[8 - decimals]!) decimals--;
    else while (decimals < 13 && value * POWERS[decimals]! < 1e7) decimals++;
    const scaled = value * POWERS[decimals]!;
    const digits = scaled >= 1e7 ? roundedSurely(scaled) : -1;
    if (digits < 0) this.text(significant(value));
    else this.decimal(digits, decimals);
  }

  /** The same text as `value.toFixed(4)`. */
  fourDecimals(value: number): void {
    this.reserve(LONGEST_NUMBER);
    const digits = value >= 0 ? roundedSurely(value * 1e4) : -1;
    if (digits < 0) {
      this.text(value.toFixed(4));
      return;
    }
    this.whole((digits / 10_000) | 0);
    this.buffer[this.length] = POINT;
    this.view.setInt32(this.length + 1, QUADS[digits % 10_000]!, true);
    this.length += 5;
  }

  private whole(value: number): void {
    const { buffer, length } = this;
    let width = 1;
    for (let limit = 10; value >= limit; limit *= 10) width++;
    for (let at = length + width - 1; at >= length; at--, value = (value / 10) | 0) buffer[at] = ZERO + (value % 10);
    this.length += width;
  }

  /** Eight digits, the last of them `decimals` places after the point, without trailing zeros. */
  private decimal(digits: number, decimals: number): void {
    const { buffer, view, length: start } = this;
    const first = start + (decimals < 8 ? 1 : decimals - 6);
    const point = start + (decimals < 8 ? 8 - decimals : 1);
    const high = (digits / 10_000) | 0;
    view.setInt32(start, FOUR_ZEROS, true);
    view.setInt32(start + 4, FOUR_ZEROS, true);
    view.setInt32(first, QUADS[high]!, true);
    view.setInt32(first + 4, QUADS[digits - high * 10_000]!, true);
    if (decimals < 8) for (let at = start; at < point; at++) buffer[at] = buffer[at + 1]!;
    buffer[point] = POINT;
    let end = first + 8;
    while (buffer[end - 1] === ZERO) end--;
    this.length = end - 1 === point ? point : end;
  }

  /** Whether there is enough to be worth a write. */
  get isFull(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  /** Returns what was written, and starts again. */
  take(): Uint8Array {
    const bytes = this.buffer.subarray(0, this.length);
    this.length = 0;
    this.moveTo(this.buffer.length);
    return bytes;
  }
}

/** The nearest whole number, or −1 when it would have nine digits or the choice is too close to call. */
function roundedSurely(scaled: number): number {
  if (!(scaled < 99_999_999)) return -1;
  const nearest = (scaled + 0.5) | 0;
  return Math.abs(scaled - nearest) < 0.5 - DOUBT ? nearest : -1;
}
