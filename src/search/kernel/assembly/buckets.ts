// Lists of people by cell and fold, for one model at a time.
import { at, put, reserve } from './memory';
import { LOST, mostCells, Partition, partitionAt, prefix, prefixStamp } from './partition';
import { folds, listPeople, people, scratchList, setBytes, signs } from './sample';
import { mostPlanes, NONE, Variable } from './variables';

/** Room after each list, for what `listPeople` and a reader that pads it write there. */
const PADDING_BYTES: usize = 32;
/** Up to this many slots, a pass over a set for each is quicker than dealing the people out. */
const FEW_SLOTS: usize = 4;

/**
 * A slot is a cell × parts + a part, where the parts are the folds, or the folds by sign or, pooled, just one.
 * Each slot has a list of all its people, and one for each plane of a variable.
 */
export class Buckets {
  /** In place of a plane: all the people of a slot. One more than it wraps round to 0. */
  static readonly WHOLE: usize = usize.MAX_VALUE;
  private slots: usize = 0;
  private variable: usize = NONE;
  private skippedCell: usize = 0;
  arrangedStamp: u64 = 0;
  readonly slotOf: usize = reserve(setBytes, 32);
  /** The people that `sort` visits. */
  readonly visited: usize = reserve(1, setBytes);
  /** While the slots are few: the people of each. */
  private readonly sets: usize = reserve(FEW_SLOTS, setBytes);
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
    this.skippedCell = skippedCell;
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
    // All the slots but the skipped cell's.
    this.markSlots((skippedCell + 1) * this.parts, 0 - this.parts, this.visited);
    for (let slot: usize = 0; slot < this.slots && this.slots <= FEW_SLOTS; slot++) {
      this.markSlots(slot, 1, this.sets + slot * setBytes);
    }
  }

  /** Makes the set of the people in `count` slots from `first` on, which may wrap round to slot 0. */
  private markSlots(first: usize, count: usize, set: usize): void {
    const firsts = i32x4.splat(i32(first));
    const counts = i32x4.splat(i32(count));
    for (let offset: usize = 0; offset < setBytes; offset++) {
      const low = i32x4.lt_u(i32x4.sub(v128.load(this.slotOf + (offset << 5)), firsts), counts);
      const high = i32x4.lt_u(i32x4.sub(v128.load(this.slotOf + (offset << 5), 16), firsts), counts);
      store<u8>(set + offset, i16x8.bitmask(i16x8.narrow_i32x4_s(low, high)));
    }
  }

  sort(variable: Variable): void {
    if (this.variable == variable.index) return;
    this.variable = variable.index;
    for (let plane: usize = 0; plane < variable.planes; plane++) {
      const ends = this.ends + (((plane + 1) * this.slots) << 2);
      for (let slot: usize = 0; slot < this.slots; slot++) put(ends, slot, this.start(plane, slot));
      if (this.slots <= FEW_SLOTS) this.listEachSlot(variable.plane(plane), ends);
      else this.dealOut(variable.plane(plane), ends);
    }
  }

  private listEachSlot(set: usize, ends: usize): void {
    for (let slot: usize = 0; slot < this.slots; slot++) {
      if (slot / this.parts == this.skippedCell || at(this.ends, slot) == at(this.starts, slot)) continue;
      put(ends, slot, listPeople(set, this.sets + slot * setBytes, at(ends, slot)));
    }
  }

  private dealOut(set: usize, ends: usize): void {
    const slotOf = this.slotOf;
    const end = listPeople(set, this.visited, scratchList);
    for (let entry = scratchList; entry < end; entry += 4) {
      const person = load<usize>(entry);
      const slot = at(slotOf, person);
      const cursor = at(ends, slot);
      store<usize>(cursor, person);
      put(ends, slot, cursor + 4);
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
