/** What a seed is used for. These numbers and the generator are part of the stream format: never change them. */
export const PURPOSE = { folds: 1, permutation: 2, thinning: 3, sibCycle: 4, simulation: 5 } as const;

export const DEFAULT_SEED = 2011;

function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** xoshiro128**, keyed so that any permutation or block of ranks can be drawn without drawing those before it. */
export class Random {
  private readonly state = new Int32Array([0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344]);

  constructor(seed: number, purpose: number, ...keys: (number | bigint)[]) {
    for (const key of [seed, purpose, ...keys]) {
      let rest = BigInt.asUintN(512, BigInt(key));
      do {
        this.absorb(Number(rest & 0xffffffffn));
        rest >>= 32n;
      } while (rest > 0n);
      this.absorb(0x2c);
    }
  }

  private absorb(word: number): void {
    for (let index = 0; index < 4; index++) {
      word = scramble((word + this.state[index]! + 0x9e3779b9) | 0);
      this.state[index] = word;
    }
  }

  uint32(): number {
    const state = this.state;
    const first = state[0]!;
    const second = state[1]!;
    const third = state[2]! ^ first;
    const fourth = state[3]! ^ second;
    state[0] = first ^ fourth;
    state[1] = second ^ third;
    state[2] = third ^ (second << 9);
    state[3] = rotate(fourth, 11);
    return Math.imul(rotate(Math.imul(second, 5), 7), 9) >>> 0;
  }

  /** Uniform on [0, 1), with 53 bits. */
  uniform(): number {
    return ((this.uint32() >>> 5) * 2 ** 26 + (this.uint32() >>> 6)) / 2 ** 53;
  }

  /** A whole number from 0 to `bound` − 1. */
  below(bound: number): number {
    return Math.floor(this.uniform() * bound);
  }

  /** Shuffles in place, and returns the items. */
  shuffle<Items extends { length: number; [index: number]: unknown }>(items: Items): Items {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const item = items[last];
      items[last] = items[other];
      items[other] = item;
    }
    return items;
  }
}
