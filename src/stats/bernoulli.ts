import type { Random } from './random.js';

/** Chances are rounded to four decimals, so that each table serves many calls. */
const STEPS = 10_000;
const BYTES = 256;
const WHOLE_SLOT = 2 ** 24;

const tables = new Map<number, Int32Array>();

/**
 * Walker's alias table of a byte whose bits are each set with this chance. Slot i holds, in its upper 24 bits, the
 * share of the slot that stands for the byte i, and in its lowest 8 the byte that takes the rest.
 */
function aliasTable(chance: number): Int32Array {
  const weights = new Float64Array(BYTES).fill(BYTES);
  for (let byte = 0; byte < BYTES; byte++) {
    for (let bit = 1; bit < BYTES; bit <<= 1) weights[byte]! *= byte & bit ? chance : 1 - chance;
  }
  const table = new Int32Array(BYTES);
  const [light, heavy]: [number[], number[]] = [[], []];
  for (let byte = 0; byte < BYTES; byte++) {
    table[byte] = byte;
    (weights[byte]! < 1 ? light : heavy).push(byte);
  }
  while (light.length > 0 && heavy.length > 0) {
    const [small, large] = [light.pop()!, heavy.pop()!];
    table[small] = (Math.floor(weights[small]! * WHOLE_SLOT) << 8) | large;
    weights[large]! -= 1 - weights[small]!;
    (weights[large]! < 1 ? light : heavy).push(large);
  }
  return table;
}

/** Sets each bit independently with this chance, at the cost of one random number a byte. */
export function fillBernoulli(bytes: Uint8Array, chance: number, random: Random): void {
  const step = Math.round(chance * STEPS);
  let table = tables.get(step);
  if (!table) tables.set(step, (table = aliasTable(step / STEPS)));
  for (let index = 0; index < bytes.length; index++) {
    const drawn = random.uint32() | 0;
    const slot = table[drawn & 255]!;
    // A mask, because a branch here is mispredicted every few bytes.
    const own = ((drawn >>> 8) - (slot >>> 8)) >> 31;
    bytes[index] = (drawn & own) | (slot & ~own);
  }
}
