import { DataError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { listed } from '../core/wording.js';
import { CALL, CALL_OF_COPIES } from '../study/genotypes.js';
import type { Snp } from '../study/snps.js';
import { checkWidth, commonestWidth, logTitles, looksLikeTitle, readRows, type Row, SAMPLE_ROWS } from './delimited.js';
import { Roster, unrelatedPerson } from './fam.js';
import { type Genotypes, openGenotypeFile } from './genotype-file.js';
import { type IdColumns, namedIds, ROW_NAMES_HEADING } from './id-columns.js';
import { detached, lineError, quoted } from './lines.js';
import { outcomeAsStatus } from './mdr-outcome.js';
import { type Cell, DEFAULT_MISSING, isMissing, toNumber } from './numbers.js';
import { resume } from './resume.js';
import { Transposer } from './transposer.js';

interface Columns {
  names: string[];
  ids?: IdColumns;
  outcome: number;
  snps: number[];
}

/** Takes the titles and the header off the first rows, and gives a name for each cell of a row. */
function takeHeader(file: string, rows: Row[], log: Log): string[] {
  const sample = rows.slice(0, SAMPLE_ROWS);
  const width = commonestWidth(sample.map(({ cells }) => cells));
  const isNames = ({ cells }: Row): boolean =>
    2 * cells.filter((cell) => cell === '' || parseCall(cell) === undefined).length > cells.length;
  const firstData = sample.findIndex((row) => !isNames(row) && !looksLikeTitle(row.cells, width));
  const fits = (row: Row): boolean => isNames(row) && !looksLikeTitle(row.cells, width);
  let at = sample.slice(0, firstData < 0 ? undefined : firstData).findIndex(fits);
  if (at < 0) at = sample.slice(0, Math.max(firstData, 1)).findLastIndex(isNames);
  if (at < 0)
    throw lineError(file, rows[0]!.line, 'there is no header; add a line that names the SNPs and the outcome');
  logTitles(file, rows.splice(0, at), log);
  const { cells } = rows.shift()!;
  // R leaves the heading of its row names out, and no two rows share a name.
  const hasRowNames = cells.length === width - 1 && new Set(rows.map((row) => row.cells[0])).size === rows.length;
  return [...(hasRowNames ? [''] : []), ...cells.slice(0, cells.findLastIndex(Boolean) + 1)];
}

function findColumns(file: string, names: string[], outcomeName: string | undefined): Columns {
  if (names.slice(0, 6).join() === 'FID,IID,PAT,MAT,SEX,PHENOTYPE') {
    throw new DataError(
      `${file} is from PLINK's --recode A, and not an MDR table; use --make-bed, and load with --bfile`,
    );
  }
  let outcome = outcomeName === undefined ? names.length - 1 : names.indexOf(outcomeName);
  if (outcome < 0) outcome = names.findIndex((name) => name.toLowerCase() === outcomeName?.toLowerCase());
  if (outcome < 0) {
    throw new DataError(`${file} has no column ${quoted(outcomeName ?? '')} for --class; it has ${listed(names, 8)}`);
  }
  const ids = namedIds(names);
  const rowNames = names[0] !== 'X' && ROW_NAMES_HEADING.test(names[0]!) ? 0 : undefined;
  const others = [outcome, ids?.fid, ids?.iid, rowNames];
  const snps = names.map((_, column) => column).filter((column) => !others.includes(column));
  if (snps.length === 0) throw new DataError(`${file} has no SNP columns; separate them with tabs, spaces or commas`);
  const unnamed = snps.find((column) => names[column] === '');
  if (unnamed !== undefined) throw new DataError(`column ${unnamed + 1} of ${file} has no name; name it in the header`);
  return { names, ids, outcome, snps };
}

function parseCall(text: string): number | undefined {
  const digit = text.length === 1 ? CALL_OF_COPIES[text.charCodeAt(0) - 48] : undefined;
  return digit ?? (isMissing(text, DEFAULT_MISSING) ? CALL.missing : CALL_OF_COPIES[toNumber(text)]);
}

function parseCalls(file: string, { cells, line }: Row, { names, snps }: Columns): Uint8Array {
  const calls = new Uint8Array(snps.length);
  snps.forEach((column, snp) => {
    const call = parseCall(cells[column]!);
    if (call === undefined) {
      const problem = `${quoted(cells[column]!)} in column ${names[column]!} is not a genotype`;
      throw lineError(
        file,
        line,
        `${problem}; write 0, 1, 2 or NA, or name the column with --class if it is the outcome`,
      );
    }
    calls[snp] = call;
  });
  return calls;
}

/** A cell counts the copies of allele B. */
function snpNamed(name: string): Snp {
  return { chromosome: '0', name, distance: '0', position: 0, allele1: 'A', allele2: 'B', marks: 0 };
}

export async function readMdrTable(path: string, outcomeName: string | undefined, log: Log): Promise<Genotypes> {
  const source = await openGenotypeFile(path, log);
  const file = source.name;
  const batches = readRows(source, log);
  try {
    const first = await batches.next();
    if (first.done) throw new DataError(`${file} is empty; is this the right file?`);
    const columns = findColumns(file, takeHeader(file, first.value, log), outcomeName);
    const { names, ids, outcome } = columns;
    const roster = new Roster(file);
    const transposer = new Transposer(columns.snps.map((column) => snpNamed(names[column]!)));
    const blocks = await transposer.fill(async () => {
      const outcomes: Cell[] = [];
      for await (const rows of resume(first.value, batches)) {
        for (const row of rows) {
          checkWidth(file, row, names.length);
          const iid = ids ? detached(row.cells[ids.iid]!) : String(outcomes.length + 1);
          const fid = ids?.fid === undefined ? iid : detached(row.cells[ids.fid]!);
          if (fid === '' || iid === '') throw lineError(file, row.line, 'an ID is empty; give each person one');
          roster.add(unrelatedPerson(fid, iid), row.line);
          outcomes.push({ text: detached(row.cells[outcome]!), line: row.line });
          await transposer.add(parseCalls(file, row, columns));
        }
      }
      const people = roster.finish(log);
      outcomeAsStatus(outcomes, { file, column: names[outcome]! }, log).forEach((status, index) => {
        people[index]!.status = status;
      });
    });
    return { people: roster.people, blocks };
  } finally {
    await batches.return(undefined);
  }
}
