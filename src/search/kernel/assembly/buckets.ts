// Lists of people by cell and fold, for one model at a time.
import { at, put, reserve } from './memory';
import { LOST, mostCells, Partition, partitionAt, prefix, prefixStamp } from './partition';
import { folds, listPeople, people, scratchList, setBytes, signs } from './sample';
import { mostPlanes, NONE, Variable } from './variables';

/** Room after each list, for a reader that pads it. */
const PADDING_BYTES: usize = 16;

/**
 * A slot is a cell × parts + a part, where the parts are the folds, or the folds by sign or, pooled, just one.
 * Each slot has a list of all its people, and one for each plane of a variable.
 */
export class Buckets {
  /** In place of a plane: all the people of a slot. One more than it wraps round to 0. */
  static readonly WHOLE: usize = usize.MAX_VALUE;
  private slots: usize = 0;
  private variable: usize = NONE;
  arrangedStamp: u64 = 0;
  readonly slotOf: usize = reserve(setBytes, 32);
  /** The people that `sort` visits. */
  readonly visited: usize = reserve(1, setBytes);
  private readonly planeBytes: usize;
  private readonly lists: usize;
  private readonly starts: usize;
  private readonly ends: usize;

  constructor(
    cells: usize,
    private readonly parts: usize,
  ) {
    this.starts = reserve(cells, parts << 2);
    this.planeBytes = (people << 2) + cells * parts * PADDING_BYTES;
    this.lists = reserve(mostPlanes + 1, this.planeBytes);
    this.ends = reserve(cells * parts, (mostPlanes + 1) << 2);
  }

  start(plane: usize, slot: usize): usize {
    return at(this.starts, slot) + (plane + 1) * this.planeBytes;
  }

  end(plane: usize, slot: usize): usize {
    return at(this.ends, (plane + 1) * this.slots + slot);
  }

  arrange(partition: Partition, skippedCell: usize): void {
    const listsPerSlot = (folds * signs) / this.parts;
    const slotOf = this.slotOf;
    this.slots = partition.cells * this.parts;
    this.variable = NONE;
    let cursor = this.lists;
    for (let slot: usize = 0; slot < this.slots; slot++) {
      const cell = slot / this.parts;
      const first = (slot % this.parts) * listsPerSlot;
      put(this.starts, slot, cursor);
      for (let list = first; list < first + listsPerSlot; list++) {
        const end = partition.end(cell, list);
        for (let entry = partition.start(cell, list); entry < end; entry += 4, cursor += 4) {
          const person = load<usize>(entry);
          store<usize>(cursor, person);
          put(slotOf, person, slot);
        }
      }
      put(this.ends, slot, cursor);
      cursor += PADDING_BYTES;
    }
    this.visitAllBut(skippedCell);
  }

  private visitAllBut(cell: usize): void {
    const first = i32x4.splat(i32(cell * this.parts));
    const parts = i32x4.splat(i32(this.parts));
    for (let offset: usize = 0; offset < setBytes; offset++) {
      const low = i32x4.ge_u(i32x4.sub(v128.load(this.slotOf + (offset << 5)), first), parts);
      const high = i32x4.ge_u(i32x4.sub(v128.load(this.slotOf + (offset << 5), 16), first), parts);
      store<u8>(this.visited + offset, i16x8.bitmask(i16x8.narrow_i32x4_s(low, high)));
    }
  }

  sort(variable: Variable): void {
    if (this.variable == variable.index) return;
    this.variable = variable.index;
    const slotOf = this.slotOf;
    const slots = this.slots;
    for (let plane: usize = 0; plane < variable.planes; plane++) {
      const ends = this.ends + (((plane + 1) * slots) << 2);
      for (let slot: usize = 0; slot < slots; slot++) put(ends, slot, this.start(plane, slot));
      const end = listPeople(variable.plane(plane), this.visited, scratchList);
      for (let entry = scratchList; entry < end; entry += 4) {
        const person = load<usize>(entry);
        const slot = at(slotOf, person);
        const cursor = at(ends, slot);
        store<usize>(cursor, person);
        put(ends, slot, cursor + 4);
      }
    }
  }
}

let wholeSample: Buckets | null = null;
let prefixCells: Buckets | null = null;
let pooledCells: Buckets | null = null;

export function setUpBuckets(): void {
  wholeSample = new Buckets(2, folds);
  wholeSample!.arrange(partitionAt(0), LOST);
  prefixCells = new Buckets(mostCells, folds);
  pooledCells = new Buckets(mostCells, 1);
}

/** The whole sample by fold: fold f is slot folds + f. */
export function byFold(): Buckets {
  return wholeSample!;
}

/** The prefix's cells. `sort` skips the largest, whose sums follow from the variable's own. */
export function byCell(pooled: bool): Buckets {
  const buckets = pooled ? pooledCells! : prefixCells!;
  if (buckets.arrangedStamp != prefixStamp) buckets.arrange(prefix(), prefix().largest);
  buckets.arrangedStamp = prefixStamp;
  return buckets;
}
