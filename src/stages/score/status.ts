import { DataError } from '../../core/errors.js';
import type { Log } from '../../core/log.js';
import { counted, grouped, listed } from '../../core/wording.js';
import type { Person } from '../../study/people.js';
import { isCodedFromOne, isStatusCode, statusNumbers, withoutCode } from '../../study/status.js';
import { checkedForSize, type Measure } from './variables.js';

const USUAL_MISSING = /^(na|nan|\.|)$/i;

/** Column 6 for each person: 1 affected and 0 unaffected, or a quantitative trait. NaN is missing. */
export function readStatus(
  people: readonly Person[],
  { ss, missingpheno }: { ss?: boolean; missingpheno?: string },
  log: Log,
): Measure {
  const blame = (person: number, problem: string): DataError => {
    const { fid, iid, status } = people[person]!;
    return new DataError(`${fid} ${iid} has ${status} in column 6, but ${problem}`);
  };
  let values = statusNumbers(people);
  warnOfText(people, values, missingpheno, log);
  values = withoutCode(values);
  // A phenotype file's missing code of 0 must not erase the unaffected.
  if (missingpheno !== undefined && !values.every(isStatusCode))
    values = withoutCode(values, Number.parseFloat(missingpheno));

  const stray = values.findIndex((value) => !isStatusCode(value));
  const quantitative = stray >= 0;
  if (ss && quantitative) throw blame(stray, '--ss needs 2, 1 or 0; correct it, or leave out --ss');
  const shifted = ss === true || isCodedFromOne(values);
  if (shifted) values = values.map((value) => (value === 0 ? NaN : value - 1));

  const kept = values.filter((_, person) => !people[person]!.removed);
  const count = (wanted: number): string => grouped(kept.filter((value) => value === wanted).length);
  const missing = kept.filter(Number.isNaN).length;
  const reading = quantitative
    ? `a quantitative trait: ${counted(kept.length - missing, 'value')}`
    : `${shifted ? '2 = affected, 1' : '1 = affected, 0'} = unaffected: ${count(1)} affected, ${count(0)} unaffected`;
  if (missing < kept.length) log.info(`read column 6 as ${reading}, ${grouped(missing)} missing`);
  return checkedForSize({ name: 'status', values, blame });
}

function warnOfText(people: readonly Person[], values: Float64Array, missingCode: string | undefined, log: Log): void {
  const texts = people
    .filter(({ status }, at) => Number.isNaN(values[at]) && !USUAL_MISSING.test(status) && status !== missingCode)
    .map(({ status }) => `"${status}"`);
  if (texts.length === 0) return;
  log.warn(`column 6 holds ${counted(texts.length, 'non-number')}, read as missing: ${listed([...new Set(texts)])}`);
}
