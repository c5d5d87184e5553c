import { stepCommandLine } from '../streams/history.js';
import type { Row } from '../streams/results.js';
import { cautions, shortfalls } from './cautions.js';
import type { Findings } from './findings.js';
import type { ReportOptions } from './options.js';
import { type Field, rowColumns, rowFields, summaryColumns, summaryFields } from './sheets.js';
import { SIGNIFICANCE_LEVELS } from './standings.js';

/** One document. Its rows come last, one a line, so that they can be streamed. */
export async function* jsonReport(findings: Findings, options: ReportOptions): AsyncGenerator<string> {
  const head = JSON.stringify(overview(findings, options.thresholds ?? false), null, 2);
  if (options.summary || options.thresholds) {
    yield `${head}\n`;
    return;
  }
  yield `${head.slice(0, -'\n}'.length)},\n  "rows": [`;
  const [columns, fields] = [rowColumns(findings), rowFields(findings)];
  let written = 0;
  const line = (row: Row): string =>
    `${written++ > 0 ? ',' : ''}\n    ${JSON.stringify(Object.assign(record(columns, fields(row)), cellTable(row)))}`;
  for await (const rows of findings.rows()) yield rows.map(line).join('');
  yield '\n  ]\n}\n';
}

function overview(findings: Findings, withMaxima: boolean): object {
  const { history, study, settings, coverage, models } = findings.header;
  const warnings = shortfalls(findings);
  return {
    complete: warnings.length === 0,
    warnings,
    cautions: cautions(findings),
    history: history.map(stepCommandLine),
    study,
    settings,
    coverage,
    summary: findings.orders.map((standings, index) => ({
      ...record(summaryColumns(findings), summaryFields(findings, standings)),
      models: models[index],
      searched: String(standings.searched),
      thresholds: findings.permuted
        ? Object.fromEntries(SIGNIFICANCE_LEVELS.map((level) => [level, standings.threshold(level)]))
        : undefined,
      maxima: withMaxima ? standings.maxima : undefined,
      ...(standings.best && cellTable(standings.best)),
    })),
  };
}

function record(columns: readonly string[], fields: readonly Field[]): Record<string, unknown> {
  const named: Record<string, unknown> = {};
  fields.forEach((field, column) => {
    named[columns[column]!] = typeof field === 'number' ? field : field.variables.map(({ name }) => name);
  });
  return named;
}

function cellTable({ variables, cells }: Row): object | undefined {
  return (
    cells && {
      variables: variables.map(({ name, levels, locus }) => ({ name, levels, ...locus })),
      cells: cells.map((cell) => ({ ...cell, levels: cell.levels.map((level, at) => variables[at]!.levels[level]) })),
    }
  );
}
