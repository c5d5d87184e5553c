// The columns of the three tabular reports, for every format that shows them.
import type { Row } from '../streams/results.js';
import type { Findings } from './findings.js';
import type { Standings } from './standings.js';

/** A number, NaN for no value, or a model. */
export type Field = number | Row;

export interface Sheet {
  columns: string[];
  /** Can be called any number of times. */
  lines(): AsyncIterable<Field[][]> | Iterable<Field[][]>;
}

const MEASURES = ['n', 'train', 'test', 'cvc', 'vc', 'vx', 'vt'];
const PERMUTED_MEASURES = ['null_mean', 'null_sd', 'p', 'p_perm', 'p_fwer'];

export function rowColumns({ permuted }: Findings): string[] {
  return ['order', 'model', ...MEASURES, ...(permuted ? PERMUTED_MEASURES : [])];
}

/** Returns a function that gives the numbers after `model`, in one array that each call overwrites. */
export function measurer(findings: Findings): (row: Row) => Float64Array {
  const values = new Float64Array(MEASURES.length + (findings.permuted ? PERMUTED_MEASURES.length : 0));
  return (row) => {
    const standings = findings.standingsOf(row);
    values[0] = row.n;
    values[1] = row.train;
    values[2] = row.test;
    values[3] = standings.cvc(row);
    values[4] = row.vc;
    values[5] = row.vx;
    values[6] = row.vt;
    if (findings.permuted) {
      values[7] = row.permuted?.mean ?? NaN;
      values[8] = row.permuted?.sd ?? NaN;
      values[9] = row.permuted?.p ?? NaN;
      values[10] = standings.pPerm(row);
      values[11] = standings.pFwer(row);
    }
    return values;
  };
}

export function rowFields(findings: Findings): (row: Row) => Field[] {
  const measure = measurer(findings);
  return (row) => [row.variables.length, row, ...measure(row)];
}

export function rowsSheet(findings: Findings): Sheet {
  const fields = rowFields(findings);
  return {
    columns: rowColumns(findings),
    async *lines(): AsyncGenerator<Field[][]> {
      for await (const rows of findings.rows()) yield rows.map(fields);
    },
  };
}

export function summaryColumns({ permuted }: Findings): string[] {
  const columns = ['order', 'model', 'train', 'test', 'cvc', 'folds', 'selected_test', 'sign_wins', 'sign_p'];
  return permuted ? [...columns, 'p', 'p_fwer'] : columns;
}

export function summaryFields(findings: Findings, standings: Standings): Field[] {
  const { order, best, folds, selectedTest, signWins, signP } = standings;
  if (!best) return summaryColumns(findings).map((column) => ({ order, folds })[column] ?? NaN);
  const fields = [order, best, best.train, best.test, standings.cvc(best), folds, selectedTest, signWins, signP];
  return findings.permuted ? [...fields, best.permuted?.p ?? NaN, standings.pFwer(best)] : fields;
}

export function summarySheet(findings: Findings): Sheet {
  return {
    columns: summaryColumns(findings),
    lines: () => [findings.orders.map((standings) => summaryFields(findings, standings))],
  };
}

export function maximaSheet({ orders, header }: Findings): Sheet {
  return {
    columns: orders.map(({ order }) => `order ${order}`),
    lines: () => [
      Array.from({ length: header.settings.permutations }, (_, rank) => orders.map(({ maxima }) => maxima[rank]!)),
    ],
  };
}
