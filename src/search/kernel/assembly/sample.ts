// The people of the analysis: what every other part of the kernel reads.
import { reserve } from './memory';

export let people: usize = 0;
export let folds: usize = 0;
/** A u32 a person. */
export let foldOf: usize = 0;
/** Two f64 a person: the score as a whole number, and 1. */
export let scores: usize = 0;
/** 2 when the scores are two-valued and people are listed by sign too; otherwise 1. */
export let signs: usize = 1;
/** The size of a set of people, at a bit each. */
export let setBytes: usize = 0;
export let everyone: usize = 0;
/** Room for one list of people, for whoever needs it next. */
export let scratchList: usize = 0;

export function setUpSample(size: usize, foldCount: usize, foldList: usize, scoreList: usize, twoValued: bool): void {
  people = size;
  folds = foldCount;
  foldOf = foldList;
  scores = scoreList;
  signs = twoValued ? 2 : 1;
  setBytes = ((size + 127) >> 7) << 4;
  everyone = reserve(1, setBytes);
  scratchList = reserve(size + 8, 4);
  for (let person: usize = 0; person < size; person++) include(everyone, person);
}

export function scoreOf(person: usize): f64 {
  return load<f64>(scores + (person << 4));
}

export function include(set: usize, person: usize): void {
  store<u8>(set + (person >> 3), load<u8>(set + (person >> 3)) | (u8(1) << u8(person & 7)));
}

export function sizeOf(set: usize): usize {
  let size: u64 = 0;
  for (let offset: usize = 0; offset < setBytes; offset += 8) size += popcnt(load<u64>(set + offset));
  return usize(size);
}

/** Writes the people in both sets to a list of u32, and returns its end. It may write 8 entries past that. */
export function listPeople(first: usize, second: usize, list: usize): usize {
  const bytes = setBytes;
  for (let offset: usize = 0; offset < bytes; offset += 8) {
    let word = load<u64>(first + offset) & load<u64>(second + offset);
    const base = u32(offset << 3);
    const end = list + (usize(popcnt(word)) << 2);
    // Eight at a time, wanted or not: a loop that ends with the bits is mispredicted at every word.
    do {
      store<u32>(list, base + u32(ctz(word)), 0);
      word &= word - 1;
      store<u32>(list, base + u32(ctz(word)), 4);
      word &= word - 1;
      store<u32>(list, base + u32(ctz(word)), 8);
      word &= word - 1;
      store<u32>(list, base + u32(ctz(word)), 12);
      word &= word - 1;
      store<u32>(list, base + u32(ctz(word)), 16);
      word &= word - 1;
      store<u32>(list, base + u32(ctz(word)), 20);
      word &= word - 1;
      store<u32>(list, base + u32(ctz(word)), 24);
      word &= word - 1;
      store<u32>(list, base + u32(ctz(word)), 28);
      word &= word - 1;
      list += 32;
    } while (list < end);
    list = end;
  }
  return list;
}
