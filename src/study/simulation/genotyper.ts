import { fillBernoulli } from '../../stats/bernoulli.js';
import type { Random } from '../../stats/random.js';
import { CALL, callAt, putCall, rowBytes } from '../genotypes.js';
import { type Cohort, inherit } from './cohort.js';

const LOW_BITS = 0x55555555;
const PEOPLE_PER_WORD = 16;

export interface GenotypeModel {
  mafMin: number;
  mafMax: number;
  fst: number;
  missing: number;
}

function replaceCall(row: Uint8Array, person: number, call: number): void {
  row[person >> 2]! &= ~(3 << ((person & 3) << 1));
  putCall(row, person, call);
}

/** Draws one packed row after another. It works on two allele bits a person, and turns them into calls last. */
export class Genotyper {
  private readonly words: Int32Array;
  private readonly row: Uint8Array;
  private readonly secondRow: Uint8Array;
  /** Both bits are set for each person of the second population. */
  private readonly secondPopulation: Uint8Array;
  private readonly people: number;

  /** Missing calls have their own generator, so that their rate changes no other call. */
  constructor(
    private readonly cohort: Cohort,
    private readonly model: GenotypeModel,
    private readonly random: Random,
    private readonly missingRandom: Random,
  ) {
    this.people = cohort.people.length;
    this.words = new Int32Array(Math.ceil(this.people / PEOPLE_PER_WORD));
    this.row = new Uint8Array(this.words.buffer, 0, rowBytes(this.people));
    this.secondPopulation = new Uint8Array(this.row.length);
    this.secondRow = new Uint8Array(this.row.length);
    cohort.secondPopulation.forEach((second, person) => putCall(this.secondPopulation, person, second ? 3 : 0));
  }

  /** The next SNP, or the planted one of this number. The row is valid until the next call. */
  next(planted: number | undefined): Uint8Array {
    if (planted === undefined) {
      this.drawFounders();
      this.transmit();
    } else {
      this.cohort.plantedAlleles[planted]!.forEach((pair, person) => replaceCall(this.row, person, pair));
    }
    this.call();
    this.loseCalls();
    return this.row;
  }

  private drawFounders(): void {
    const { random, row, secondRow, secondPopulation } = this;
    const { mafMin, mafMax, fst } = this.model;
    const frequency = mafMin + (mafMax - mafMin) * random.uniform();
    const shift = Math.min(frequency, Math.sqrt(fst * frequency * (1 - frequency))) * (random.uint32() & 1 ? 1 : -1);
    fillBernoulli(row, 1 - frequency + shift, random);
    if (fst === 0) return;
    fillBernoulli(secondRow, 1 - frequency - shift, random);
    for (let byte = 0; byte < row.length; byte++)
      row[byte]! ^= (row[byte]! ^ secondRow[byte]!) & secondPopulation[byte]!;
  }

  private transmit(): void {
    const { row, random } = this;
    const size = 2 + this.cohort.children;
    for (let father = 0; father < this.cohort.families * size; father += size) {
      for (let child = father + 2; child < father + size; child++) {
        replaceCall(row, child, inherit(callAt(row, father), callAt(row, father + 1), random.uint32() & 3));
      }
    }
  }

  /** A call's high bit says that there is a copy of allele 2, and its low bit that there are two. */
  private call(): void {
    const { words } = this;
    for (let index = 0; index < words.length; index++) {
      const first = words[index]! & LOW_BITS;
      const second = (words[index]! >>> 1) & LOW_BITS;
      words[index] = ((first | second) << 1) | (first & second);
    }
    for (let unused = this.people; unused % 4 !== 0; unused++) replaceCall(this.row, unused, 0);
  }

  private loseCalls(): void {
    for (const person of this.cohort.untyped) replaceCall(this.row, person, CALL.missing);
    if (this.model.missing === 0) return;
    // The gaps between missing calls are geometric, so the cost follows their number.
    const logKept = Math.log1p(-this.model.missing);
    for (let person = -1; ;) {
      person += 1 + Math.floor(Math.log(1 - this.missingRandom.uniform()) / logKept);
      if (person >= this.people) return;
      replaceCall(this.row, person, CALL.missing);
    }
  }
}
