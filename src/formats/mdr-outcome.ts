import { DataError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { listed } from '../core/wording.js';
import { lineError, quoted } from './lines.js';
import { type Cell, DEFAULT_MISSING, isMissing, mostlyNumbers, parseNumbers, toNumber } from './numbers.js';

const AFFECTED = /^(cases?|affected|aff|patients?|diseased?|sick|yes|y|true|t|positive|pos)$/i;
const UNAFFECTED = /^(controls?|ctrl|unaffected|unaff|healthy|normal|no|n|false|f|negative|neg)$/i;

/** The unaffected label first: by meaning if the words are known, otherwise by number or alphabet. */
function byRisk(first: string, second: string): number {
  const meaning = (label: string): number => Number(AFFECTED.test(label)) - Number(UNAFFECTED.test(label));
  return meaning(first) - meaning(second) || toNumber(first) - toNumber(second) || (first < second ? -1 : 1);
}

/** The outcome column as a fam file would hold it: 1 and 2 for two classes, or else the numbers. */
export function outcomeAsStatus(column: readonly Cell[], where: { file: string; column: string }, log: Log): string[] {
  const cells = column.map((cell) => (isMissing(cell.text, DEFAULT_MISSING) ? undefined : cell));
  const present = cells.filter((cell) => cell !== undefined);
  const texts = present.map(({ text }) => text);
  const values = mostlyNumbers(texts)
    ? Array.from(
        parseNumbers(cells, where, () => false),
        (value) => (Number.isNaN(value) ? undefined : String(value)),
      )
    : cells.map((cell) => cell?.text);
  const labels = [...new Set(values)].filter((label) => label !== undefined);
  const outcome = `${where.file}: the outcome is column ${where.column}`;
  if (labels.length === 2) {
    const [unaffected, affected] = labels.sort(byRisk) as [string, string];
    log.info(`${outcome}: ${quoted(affected)} is affected (status 2) and ${quoted(unaffected)} is not (status 1)`);
    return values.map((value) => (value === undefined ? DEFAULT_MISSING : value === affected ? '2' : '1'));
  }
  if (labels.length < 2) throw new DataError(`${outcome}, which does not vary; name the right column with --class`);
  if (!mostlyNumbers(texts)) {
    const third = present.find(({ text }) => text === labels[2])!;
    const problem = `${quoted(third.text)} is a third class in column ${where.column}, after ${listed(labels.slice(0, 2).map(quoted))}`;
    throw lineError(where.file, third.line, `${problem}; keep to two labels, or to numbers`);
  }
  if (labels.every((label) => ['0', '1', '2'].includes(label))) {
    // As a status these would lose their zeros, and a SNP taken for the outcome looks just like this.
    const fix = 'name the right column with --class, write NA for unknown, or add 1 to a trait of three levels';
    throw new DataError(`${outcome}, which holds 0, 1 and 2, like a SNP; ${fix}`);
  }
  log.info(`${outcome}, a continuous trait`);
  return values.map((value) => value ?? DEFAULT_MISSING);
}
