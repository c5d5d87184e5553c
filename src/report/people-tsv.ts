import type { Person } from '../study/people.js';
import { spreadsheetSafe } from './names.js';

const LINES_PER_CHUNK = 8192;

/** FID, IID and the named columns, which have one entry a person. Numbers keep all their digits. */
export function* peopleTsv(
  people: readonly Person[],
  columns: Record<string, ArrayLike<string | number>>,
): Generator<string> {
  const line = (fields: (string | number)[]): string =>
    `${fields.map((field) => (typeof field === 'string' ? spreadsheetSafe(field) : field)).join('\t')}\n`;
  const values = Object.values(columns);
  yield line(['FID', 'IID', ...Object.keys(columns)]);
  for (let start = 0; start < people.length; start += LINES_PER_CHUNK) {
    yield people
      .slice(start, start + LINES_PER_CHUNK)
      .map(({ fid, iid }, at) => line([fid, iid, ...values.map((column) => column[start + at]!)]))
      .join('');
  }
}
