/** PLINK's two-bit codes. A row holds one SNP: four people a byte, lowest bits first, unused bits zero. */
export const CALL = { homozygous1: 0, missing: 1, heterozygous: 2, homozygous2: 3 } as const;

/** The call of 0, 1 and 2 copies of allele 2. */
export const CALL_OF_COPIES = Uint8Array.of(CALL.homozygous1, CALL.heterozygous, CALL.homozygous2);

export function rowBytes(people: number): number {
  return Math.ceil(people / 4);
}

export function callAt(row: Uint8Array, person: number): number {
  return (row[person >> 2]! >> ((person & 3) << 1)) & 3;
}

/** The person's bits must still be zero. */
export function putCall(row: Uint8Array, person: number, call: number): void {
  row[person >> 2]! |= call << ((person & 3) << 1);
}

/** Packs the calls of the chosen people, in that order, into the start of `target`. */
export function gatherCalls(row: Uint8Array, chosen: Int32Array, target: Uint8Array): void {
  const whole = chosen.length & ~3;
  for (let index = 0; index < whole; index += 4) {
    target[index >> 2] =
      callAt(row, chosen[index]!) |
      (callAt(row, chosen[index + 1]!) << 2) |
      (callAt(row, chosen[index + 2]!) << 4) |
      (callAt(row, chosen[index + 3]!) << 6);
  }
  if (whole < chosen.length) target[whole >> 2] = 0;
  for (let index = whole; index < chosen.length; index++) putCall(target, index, callAt(row, chosen[index]!));
}
