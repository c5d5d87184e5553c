// What a screen is told. ../../screens/settings.ts describes each field, and lists them in this order.
import { Address, Bytes, Count } from '../memory';

export const POOLED: f64 = 0;
export const BY_FOLD: f64 = 1;
export const INTERACTION: f64 = 2;

export class Settings {
  bound: f64;
  counted: f64;
  tiled: f64;
  folds: f64;
  records: f64;
  entryValues: f64;
  bankBytes: f64;
  positive: f64;
  negative: f64;
  run: f64;
  error: f64;
  programWords: f64;
  bankStart: f64;
  tableStart: f64;
  firstPlace: f64;
  lanes: f64;
  planes: f64;
  gappy: f64;
  trainBar: f64;
  winningGain: f64;
  reach: f64;
  relief: f64;
  leastHigh: f64;
  leastSureHigh: f64;
  leastCell: f64;
  mostPerDf: f64;
  sharePerDf: f64;
  dfPerDoubling: f64;
  slack: f64;
  perSquare: f64;
  affected: f64;
  centre: f64;
  perShare: f64;
  drift: f64;
  perDeviance: f64;
}

export let settings = changetype<Settings>(0);
// The fields that inner loops need, as integers.
export let counted = false;
export let tiled = false;
export let folds: Count = 0;
export let parts: Count = 0;
export let records: Count = 0;
export let entryBytes: Bytes = 0;
/** The bytes of an entry that one plane of a row fills: an i32 a lane. */
export let planeBytes: Bytes = 0;
export let rowPlanes: Count = 0;
export let bankBytes: Bytes = 0;
export let runBytes: Bytes = 0;
export let error = 0;
let tooFew = 0;
/** The positive and the negative score, in 16 bits each. */
export let scorePair = 0;

export function readSettings(record: Address): void {
  settings = changetype<Settings>(record);
  counted = settings.counted != 0;
  tiled = settings.tiled != 0;
  folds = usize(settings.folds);
  parts = max<usize>(folds, 1);
  records = usize(settings.records);
  entryBytes = usize(settings.entryValues) << 2;
  planeBytes = counted ? 512 : 128;
  rowPlanes = usize(settings.planes);
  bankBytes = usize(settings.bankBytes);
  runBytes = usize(settings.run) << 2;
  error = i32(settings.error);
  tooFew = i32(settings.leastCell) - 1;
  scorePair = (i32(settings.positive) & 0xffff) | (i32(settings.negative) << 16);
}

export function splat(value: f64): v128 {
  return f32x4.splat(f32(value));
}

/** Whether the interaction test keeps cells of these sizes. */
export function isKept(people: v128): v128 {
  return i32x4.gt_s(people, i32x4.splat(tooFew));
}

/** A list of counted people is padded to whole trios. */
export function listBytes(people: Count): Bytes {
  return (counted ? ((people + 2) / 3) * 3 : people) << 2;
}
