import { DataError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { countedPeople } from '../core/wording.js';
import { openSource } from '../streams/input.js';
import { type Person, personKey } from '../study/people.js';
import { lineError, quoted, readLines } from './lines.js';

/** A phenotype or fold file, matched to people. A `column` is an index into `columns`; a `person`, into the people. */
export interface PersonTable {
  path: string;
  /** The columns other than the IDs. Without a header they are called V1, V2 and so on. */
  columns: string[];
  hasHeader: boolean;
  /** One a person; undefined when the value is missing or the person has no row. */
  texts(column: number): (string | undefined)[];
  /** One a person; NaN when missing. Any other non-number is an error. */
  numbers(column: number): Float64Array;
  /** True for mostly numbers too, so that a stray word is an error and not a category. */
  isNumeric(column: number): boolean;
  /** Undefined when the person has no row. */
  lineOf(person: number): number | undefined;
}

export async function readPersonTable(
  path: string,
  people: readonly Person[],
  options: { missing?: string },
  log: Log,
): Promise<PersonTable> {
  const rows: { cells: string[]; line: number }[] = [];
  for await (const lines of readLines(await openSource(path))) {
    for (const { text, number } of lines) rows.push({ cells: text.trim().split(/[\s,]+/), line: number });
  }
  const hasHeader = /^#?fid$/i.test(rows[0]?.cells[0] ?? '');
  const columns = rows[0]?.cells.slice(2).map((name, index) => (hasHeader ? name : `V${index + 1}`)) ?? [];
  const byKey = new Map(rows.map((row) => [personKey(row.cells[0]!, row.cells[1]!), row]));
  const rowOf = people.map(({ fid, iid }) => byKey.get(personKey(fid, iid)));
  const matched = rowOf.filter(Boolean).length;
  if (matched === 0) throw new DataError(`no ID in ${path} matches a person`);
  log.info(`${path}: ${countedPeople(matched)} matched, ${people.length - matched} unmatched`);
  const missing = ['NA', '.', options.missing ?? '-9'];
  const texts = (column: number): (string | undefined)[] =>
    rowOf.map((row) => row?.cells[column + 2]).map((text) => (missing.includes(text ?? '.') ? undefined : text));
  const numbers = (column: number): Float64Array =>
    Float64Array.from(texts(column), (text, person) => {
      if (text === undefined || Number.isFinite(Number(text))) return Number(text);
      throw lineError(path, rowOf[person]!.line, `${quoted(text)} is not a number; correct it, or write NA`);
    });
  const isNumeric = (column: number): boolean => {
    const present = texts(column).filter((text) => text !== undefined);
    return 2 * present.filter((text) => Number.isFinite(Number(text))).length >= present.length;
  };
  return { path, columns, hasHeader, texts, numbers, isNumeric, lineOf: (person) => rowOf[person]?.line };
}
