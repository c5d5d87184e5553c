import { DataError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { openSource } from '../streams/input.js';
import type { Person } from '../study/people.js';
import { checkWidth } from './delimited.js';
import { lineError, quoted } from './lines.js';
import { type Cell, DEFAULT_MISSING, isMissing, mostlyNumbers, parseNumbers, provesMark } from './numbers.js';
import { describeMatch, type PackedRow, type PersonRows, readPersonRows } from './person-rows.js';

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

/** Where each data column is in a row, and its name. */
function dataColumns(file: string, { layout, rows }: PersonRows): { at: number; name: string }[] {
  const { header, width, fid, iid, rowNames } = layout;
  const places = Array.from({ length: width }, (_, at) => at).filter(
    (at) => at !== fid && at !== iid && !(rowNames && at === 0),
  );
  // A spreadsheet writes out columns that were once in use.
  const used = rows.reduce(
    (most, { cells }) => Math.max(most, cells.findLastIndex(Boolean)),
    header?.findLastIndex(Boolean) ?? 0,
  );
  const columns = places.filter((at) => at <= used).map((at, index) => ({ at, name: header?.[at] || `V${index + 1}` }));
  if (columns.length === 0)
    throw new DataError(`${file} holds IDs and nothing else; add the values in further columns`);
  const names = new Set<string>();
  for (const { name } of columns) {
    if (names.has(name)) throw new DataError(`the header of ${file} names two columns ${quoted(name)}; rename one`);
    names.add(name);
  }
  return columns;
}

function rowOfEachPerson(
  file: string,
  { rows, owners }: PersonRows,
  people: readonly Person[],
): (PackedRow | undefined)[] {
  const rowOf = people.map((): PackedRow | undefined => undefined);
  rows.forEach((row, index) => {
    const owner = owners[index];
    if (owner === undefined) return;
    const earlier = rowOf[owner];
    if (earlier) {
      const who = quoted(`${people[owner]!.fid} ${people[owner]!.iid}`);
      throw lineError(file, row.line, `${who} is on line ${earlier.line} too; keep one row for each person`);
    }
    rowOf[owner] = row;
  });
  return rowOf;
}

/** `options.missing` takes the place of -9. */
export async function readPersonTable(
  path: string,
  people: readonly Person[],
  options: { missing?: string },
  log: Log,
): Promise<PersonTable> {
  const source = await openSource(path);
  const file = source.name;
  const table = await readPersonRows(source, people, log);
  if (!table?.rows.length) throw new DataError(`${file} holds no rows of data; is this the right file?`);
  for (const row of table.rows) checkWidth(file, row, table.layout.width);
  const { matched, counts, doubt } = describeMatch(table, people);
  if (matched === 0) throw new DataError(`${file}: ${doubt!}`);
  const columns = dataColumns(file, table);
  const rowOf = rowOfEachPerson(file, table, people);
  log.info(`${file}: ${counts}`);
  if (doubt) log.warn(`${file}: ${doubt}`);

  const cells = (column: number): (Cell | undefined)[] =>
    rowOf.map((row) => {
      const text = row?.cell(columns[column]!.at) ?? '';
      return isMissing(text, options.missing ?? DEFAULT_MISSING) ? undefined : { text, line: row!.line };
    });
  const texts = (column: number): (string | undefined)[] => cells(column).map((cell) => cell?.text);
  const usesCommas = (): boolean => table.rows.some((row) => row.cells.some((text) => provesMark(text, ',')));
  return {
    path,
    columns: columns.map(({ name }) => name),
    hasHeader: table.layout.header !== undefined,
    texts,
    numbers: (column) => parseNumbers(cells(column), { file, column: columns[column]!.name }, usesCommas),
    isNumeric: (column) => mostlyNumbers(texts(column).filter((text) => text !== undefined)),
    lineOf: (person) => rowOf[person]?.line,
  };
}
