// Lists of people by cell and fold, for one model at a time.
import { at, put, reserve } from './memory';
import { mostCells, Partition, partitionAt, prefix, prefixStamp } from './partition';
import { folds, include, listPeople, people, scratchList, setBytes, signs } from './sample';
import { mostPlanes, NONE, Variable } from './variables';

/** Room after each list, for a reader that pads it to whole groups. */
export const PADDING_BYTES: usize = 32;

/** A slot is a cell × folds + a fold. Each has a list of all its people, and one for each plane of a variable. */
export class Buckets {
  private slots: usize = 0;
  private variable: usize = NONE;
  private readonly slotOf: usize = reserve(people, 4);
  /** The people that `sort` visits. */
  private readonly visited: usize = reserve(1, setBytes);
  private readonly planeBytes: usize;
  private readonly lists: usize;
  private readonly starts: usize;
  private readonly ends: usize;

  constructor(cells: usize) {
    this.starts = reserve(cells, folds << 2);
    this.planeBytes = (people << 2) + cells * folds * PADDING_BYTES;
    this.lists = reserve(mostPlanes + 1, this.planeBytes);
    this.ends = reserve(cells * folds, (mostPlanes + 1) << 2);
  }

  wholeStart(slot: usize): usize {
    return at(this.starts, slot);
  }

  wholeEnd(slot: usize): usize {
    return at(this.ends, slot);
  }

  start(plane: usize, slot: usize): usize {
    return at(this.starts, slot) + (plane + 1) * this.planeBytes;
  }

  end(plane: usize, slot: usize): usize {
    return at(this.ends, (plane + 1) * this.slots + slot);
  }

  arrange(partition: Partition, skippedCell: usize): void {
    this.slots = partition.cells * folds;
    this.variable = NONE;
    memory.fill(this.visited, 0, setBytes);
    let cursor = this.lists;
    for (let slot: usize = 0; slot < this.slots; slot++) {
      const cell = slot / folds;
      put(this.starts, slot, cursor);
      for (let sign: usize = 0; sign < signs; sign++) {
        const list = (slot % folds) * signs + sign;
        const end = partition.end(cell, list);
        for (let entry = partition.start(cell, list); entry < end; entry += 4, cursor += 4) {
          const person = load<usize>(entry);
          store<usize>(cursor, person);
          put(this.slotOf, person, slot);
          if (cell != skippedCell) include(this.visited, person);
        }
      }
      put(this.ends, slot, cursor);
      cursor += PADDING_BYTES;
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
let arrangedStamp: u64 = 0;

export function setUpBuckets(): void {
  wholeSample = new Buckets(2);
  wholeSample!.arrange(partitionAt(0), NONE);
  prefixCells = new Buckets(mostCells);
}

/** A variable's people by fold alone: fold f is slot folds + f. */
export function byFold(variable: Variable): Buckets {
  wholeSample!.sort(variable);
  return wholeSample!;
}

/** The prefix's cells. `sort` skips the largest, whose sums follow from the variable's own. */
export function byCell(): Buckets {
  if (arrangedStamp != prefixStamp) prefixCells!.arrange(prefix(), prefix().largest);
  arrangedStamp = prefixStamp;
  return prefixCells!;
}
