import type { Log } from '../../core/log.js';
import type { Person } from '../../study/people.js';
import { chooseColumns } from './columns.js';
import type { ScoreOptions } from './options.js';
import type { Trait } from './response.js';
import { readStatus } from './status.js';
import { anyColumn, numericColumn, type Variable } from './variables.js';

export interface Phenotypes extends Trait {
  covariates: Variable[];
  factors: Variable[];
}

/** What the options ask for of column 6 and the phenotype file, for every person. */
export async function readPhenotypes(people: readonly Person[], options: ScoreOptions, log: Log): Promise<Phenotypes> {
  const status = (): Trait => ({ response: readStatus(people, options, log), title: 'column 6' });
  if (options.pheno === undefined) return { ...status(), covariates: [], factors: [] };

  const { readPersonTable } = await import('../../formats/person-table.js');
  const table = await readPersonTable(options.pheno, people, { missing: options.missingpheno }, log);
  const { response, time, covariates, factors } = chooseColumns(table, options);
  if ((response ?? time ?? covariates[0] ?? factors[0]) === undefined) {
    log.warn(`no column of ${table.path} was chosen, so the trait is column 6; to choose one, add --responsename NAME`);
  }
  return {
    ...(response === undefined
      ? status()
      : { response: numericColumn(table, response), title: table.columns[response]! }),
    time: time === undefined ? undefined : numericColumn(table, time),
    covariates: covariates.map((column) => anyColumn(table, column)),
    factors: factors.map((column) => anyColumn(table, column)),
  };
}
