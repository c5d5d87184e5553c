import { DataError, UsageError } from '../../core/errors.js';
import { counted, listed } from '../../core/wording.js';
import type { PersonTable } from '../../formats/person-table.js';
import { splits } from '../../study/selection-terms.js';
import type { ScoreOptions } from './options.js';

const NAMES_SHOWN = 12;

/** Indexes into the phenotype file's columns. */
export interface Columns {
  /** Undefined for column 6. */
  response?: number;
  time?: number;
  covariates: number[];
  factors: number[];
}

export function chooseColumns(table: PersonTable, options: ScoreOptions): Columns {
  const { response: number = 0, responsename, time: timeName, covar = [], covarname = [], factor = [] } = options;
  let response = number > 0 ? numbered(table, '--response', number) : undefined;
  if (responsename !== undefined) response = named(table, '--responsename', responsename);
  const time = timeName === undefined ? undefined : named(table, '--time', timeName);
  const covariates = new Set([
    ...covar.flatMap((word) => String(word).split(',')).flatMap((word) => numberRange(table, word)),
    ...covarname.flatMap((word) => nameList(table, '--covarname', word)),
  ]);
  const factors = new Set(factor.flatMap((word) => nameList(table, '--factor', word)));

  const refuse = (column: number, role: string): never => {
    throw new UsageError(`${table.columns[column]!} is the trait, so it cannot also be ${role}; choose another column`);
  };
  if (time !== undefined && time === response) refuse(time, 'the time');
  for (const column of [response, time].filter((each) => each !== undefined)) {
    if (covariates.has(column)) refuse(column, 'a covariate');
    if (factors.has(column)) refuse(column, 'a factor');
  }
  return { response, time, covariates: [...covariates], factors: [...factors] };
}

function numbered({ path, columns }: PersonTable, flag: string, number: number): number {
  if (number <= columns.length) return number - 1;
  throw new DataError(
    `${flag} ${number}: ${path} has only ${counted(columns.length, 'column')} after the IDs, counted from 1: ` +
      listed(columns, NAMES_SHOWN),
  );
}

function numberRange(table: PersonTable, word: string): number[] {
  const [first, last = first] = word.split('-');
  return span(numbered(table, '--covar', Number(first)), numbered(table, '--covar', Number(last)));
}

function span(one: number, other: number): number[] {
  return Array.from({ length: Math.abs(other - one) + 1 }, (_, step) => Math.min(one, other) + step);
}

/** The columns of exactly this name or, failing that, of this name in another letter case. */
function matches({ columns }: PersonTable, name: string): number[] {
  const alike = [...columns.keys()].filter((column) => columns[column]!.toLowerCase() === name.toLowerCase());
  const exact = alike.filter((column) => columns[column] === name);
  return exact.length > 0 ? exact : alike;
}

function named(table: PersonTable, flag: string, name: string): number {
  const found = matches(table, name);
  if (found.length === 1) return found[0]!;
  const { path, columns, hasHeader } = table;
  if (found.length > 1)
    throw new DataError(`${flag}: ${found.length} columns of ${path} are named "${name}"; rename them`);
  throw new DataError(
    `${flag}: ${path} has no ${hasHeader ? '' : 'header, so no '}column "${name}"; ` +
      `choose from ${listed(columns, NAMES_SHOWN)}`,
  );
}

/** A name, a range such as pc1-pc10, or several with commas between. A column's whole name comes first. */
function nameList(table: PersonTable, flag: string, word: string): number[] {
  if (matches(table, word).length > 0) return [named(table, flag, word)];
  if (word.includes(',')) return word.split(',').flatMap((part) => nameList(table, flag, part));
  const readings = splits(word).filter((ends) => ends.every((name) => matches(table, name).length > 0));
  if (readings.length > 1) throw new DataError(`${flag}: "${word}" can be read as several ranges; name each column`);
  const [first, last] = readings[0] ?? [word, word];
  return span(named(table, flag, first), named(table, flag, last));
}
