import { DataError } from '../../core/errors.js';
import type { Log } from '../../core/log.js';
import { listed } from '../../core/wording.js';
import { Basis } from '../../stats/regression/basis.js';
import { type Coefficient, fit, type Model } from '../../stats/regression/fit.js';
import { distinct, extent } from '../../stats/vectors.js';
import type { Design, ScoreDescription } from '../../study/scoring.js';
import type { Regression } from './options.js';
import { modelOf, type Trait } from './response.js';
import { termsOf, type Variable } from './variables.js';

/** Under `--pi`, a status shared by more of the offspring than this suggests families ascertained on it. */
const LOPSIDED = 0.8;

interface Analysis extends Trait {
  design: Design;
  regression: Regression;
  offset?: number;
  members: Int32Array;
  covariates: Variable[];
  conditions: Variable[];
}

export async function computeScores(
  analysis: Analysis,
  log: Log,
): Promise<{ scores: Float64Array; description: ScoreDescription }> {
  const { design, regression, offset, title } = analysis;
  const model = modelOf(analysis, regression, analysis.members, log);
  const levels = distinct(model.response);
  const affected = model.response.filter((value) => value === levels[1]).length;
  const groups = levels.length === 2 ? { affected, unaffected: model.response.length - affected } : undefined;
  const describe = (method: string, used: Variable[] = []): ScoreDescription => {
    const names = (variables: Variable[]): string[] =>
      variables.filter((variable) => used.includes(variable)).map(({ name }) => name);
    const [covariates, conditions] = [names(analysis.covariates), names(analysis.conditions)];
    return {
      design,
      response: analysis.response.name,
      regression: method,
      covariates,
      conditions,
      ...(groups && { groups }),
    };
  };

  if (offset !== undefined) return { scores: offsetScores(model, offset, title, log), description: describe('offset') };
  if (levels.length === 1 && model.kind !== 'cox') {
    checkAffectedOnly(analysis, log);
    return { scores: model.response.fill(1), description: describe('affected-only') };
  }
  const commonest = Math.max(affected, model.response.length - affected) / model.response.length;
  if (design === 'pi' && groups && model.kind !== 'cox' && regression !== 'none' && commonest > LOPSIDED) {
    log.warn(
      `${Math.round(100 * commonest)}% of the offspring share one status: residuals give the few others half of all ` +
        'the weight, and most of the power is lost; if the families were recruited for the trait, use --offset PREVALENCE',
    );
  }
  const { scores, used } = await residuals(model, analysis, log);
  return { scores, description: describe(regression, used) };
}

function offsetScores({ response }: Model, offset: number, title: string, log: Log): Float64Array {
  const [least, most] = extent(response);
  if (least === most && least === offset) throw new DataError(`--offset ${offset} makes every score 0; leave it out`);
  if (least < most && (offset < least || offset > most)) {
    log.warn(
      `--offset ${offset} lies outside the values of ${title} (${least} to ${most}), so every score has the same ` +
        'sign; for a status coded 1 and 2, add --reg logistic',
    );
  }
  return response.map((value) => value - offset);
}

function checkAffectedOnly({ design, title, covariates, conditions }: Analysis, log: Log): void {
  const constant = `${title} is the same for everyone in the sample`;
  if (design !== 'pi') {
    throw new DataError(
      `${constant}, so there is nothing to explain; choose another trait, or --pi for affected offspring`,
    );
  }
  if (conditions.length > 0) {
    throw new DataError(`${constant}, so --condition has no regression to remove main effects with; leave it out`);
  }
  log.info(`${constant}: each offspring scores 1`);
  if (covariates.length > 0) log.warn(`${listed(covariates.map(({ name }) => name))} cannot adjust a constant trait`);
}

async function residuals(
  model: Model,
  { members, covariates, conditions, title }: Analysis,
  log: Log,
): Promise<{ scores: Float64Array; used: Variable[] }> {
  const basis = new Basis(members.length);
  const names = ['(intercept)'];
  const used: Variable[] = [];
  for (const variable of [...covariates, ...conditions]) {
    for (const { name, values } of termsOf(variable, members, log)) {
      const flaw = basis.add(values);
      if (flaw) {
        log.warn(
          `dropped ${name}: it is ${flaw === 'constant' ? flaw : 'collinear with earlier covariates'} in the sample`,
        );
      } else {
        names.push(name);
        used.push(variable);
      }
    }
  }
  const result = await fit(model, basis);
  if ('separating' in result) throw separation(model, title, listed(result.separating.map((term) => names[term]!)));
  if (result.coefficients.length > 0) log.info(`${model.kind} regression of ${title}:`);
  for (const line of coefficientTable(result.coefficients, names)) log.info(line);
  return { scores: result.scores, used };
}

function separation({ kind }: Model, title: string, culprits: string): DataError {
  if (kind === 'linear') {
    return new DataError(
      `${title} is predicted exactly by ${culprits}, which leaves no residual; use fewer covariates`,
    );
  }
  return new DataError(
    `the ${kind} regression has no finite fit: ${culprits} predicts ${title} perfectly for some people (separation); ` +
      `leave it out or merge its rare categories${kind === 'cox' ? '' : ', or use --reg linear'}`,
  );
}

function coefficientTable(coefficients: Coefficient[], names: string[]): string[] {
  if (coefficients.length === 0) return [];
  const figure = (value: number): string => String(Number(value.toPrecision(6)));
  const rows = [
    ['term', 'estimate', 'std. error'],
    ...coefficients.map(({ term, estimate, standardError }) => [names[term]!, figure(estimate), figure(standardError)]),
  ];
  const width = Math.max(...rows.map(([name]) => name!.length));
  return rows.map(
    ([name, ...figures]) => `  ${name!.padEnd(width)}${figures.map((text) => text.padStart(14)).join('')}`,
  );
}
