import type { Log } from '../../core/log.js';
import { lineError, quoted } from '../../formats/lines.js';
import type { PersonTable } from '../../formats/person-table.js';
import { distinct } from '../../stats/vectors.js';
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
    ...(response === undefined ? status() : columnTrait(table, response, options, log)),
    time: time === undefined ? undefined : numericColumn(table, time),
    covariates: covariates.map((column) => anyColumn(table, column)),
    factors: factors.map((column) => anyColumn(table, column)),
  };
}

function columnTrait(table: PersonTable, column: number, { ss, reg = 'linear' }: ScoreOptions, log: Log): Trait {
  const title = table.columns[column]!;
  if (!table.isNumeric(column)) {
    const texts = table.texts(column);
    const person = texts.findIndex((text) => text !== undefined);
    const problem = `the trait ${title} is text, such as ${quoted(texts[person]!)}; code it as numbers`;
    throw lineError(table.path, table.lineOf(person)!, problem);
  }
  const response = numericColumn(table, column);
  const levels = distinct(response.values.filter((value) => !Number.isNaN(value)));
  if (levels.join() === '0,1,2' && ['linear', '0'].includes(String(reg))) {
    log.warn(
      `${title} holds 0, 1 and 2, and is taken as an amount; if 0 means missing, as in PLINK, add --missingpheno 0`,
    );
  }
  if (ss) log.warn(`--ss is for column 6, and has no effect on ${title}`);
  return { response, title };
}
