import type { OptionNames } from '../core/checks.js';
import { DataError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { countedPeople, grouped } from '../core/wording.js';
import { bestModel, findModel } from '../report/find-model.js';
import { modelName, oneLine } from '../report/names.js';
import { significant } from '../report/numbers.js';
import { peopleTsv } from '../report/people-tsv.js';
import { sheetTsv } from '../report/tsv.js';
import type { Dataset, DatasetHeader } from '../streams/dataset.js';
import { describeSpans, isComplete } from '../streams/ranking.js';
import type { Row } from '../streams/results.js';
import type { SettledResults } from '../streams/settled.js';
import { biasWarning, crudeWarnings, designNotes, overlapNote } from './predict/cautions.js';
import { fillCells, risksOf } from './predict/cells.js';
import { type Column, matchVariables } from './predict/match.js';
import type { Figures } from './predict/summary.js';

export interface PredictOptions {
  /** Its names, joined by commas. By default, the best model. */
  model?: string;
  summary?: boolean;
}

export const PREDICT_OPTIONS: OptionNames<PredictOptions> = { model: 1, summary: 1 };

/** Applies a model's high and low labels to a dataset. Gives TSV, but lays out a summary for reading `onTerminal`. */
export async function* predict(
  dataset: Dataset,
  results: SettledResults,
  options: PredictOptions & { onTerminal?: boolean },
  log: Log,
): AsyncGenerator<string> {
  const { header } = dataset;
  const { people, scoring } = header;
  if (options.summary && !scoring) {
    throw new DataError('--summary needs the trait, and the dataset has no scores; pass it through `gmdr score` first');
  }
  const model = await chooseModel(results, options, log);
  const columns = await matchVariables(model.variables, dataset, log);
  if (!options.summary || !scoring) {
    yield* labelledPeople(model, columns, header, log);
    return;
  }

  const cells = fillCells(
    model,
    columns.map((column) => column.ofSample()),
  );
  const { summarise } = await import('./predict/summary.js');
  const figures = summarise(model, cells, people, scoring, log);
  for (const note of designNotes(results.header, scoring)) log.info(note);
  const bias = biasWarning(model, cells, results.header, header);
  if (bias) log.warn(bias);
  else for (const note of overlapNote(results.header, header)) log.info(note);
  for (const warning of crudeWarnings(figures, scoring)) log.warn(warning);
  const line = [model, ...Object.values(figures)];
  if (options.onTerminal) yield listing(model, figures);
  else yield* sheetTsv({ columns: ['model', ...Object.keys(figures)], lines: () => [[line]] }, { headed: true });
}

async function chooseModel(results: SettledResults, { model }: PredictOptions, log: Log): Promise<Row> {
  if (model !== undefined) return findModel(results, model, true);
  const best = bestModel(results);
  const { coverage } = results.header;
  log.info(`applying the best model, ${modelName(best)}; --model chooses another`);
  if (!isComplete(coverage)) {
    log.warn(
      `the results cover only ${describeSpans(coverage)}, so a better model may exist; join all the slices with \`gmdr merge\``,
    );
  }
  return best;
}

function labelledPeople(model: Row, columns: Column[], { people, scoring }: DatasetHeader, log: Log): Iterable<string> {
  const isKept = (_: unknown, person: number): boolean => !people[person]!.removed;
  const cells = fillCells(
    model,
    columns.map(({ ofPeople }) => ofPeople),
  );
  const risk = risksOf(cells, people.length)
    .filter(isKept)
    .map((label) => label ?? 'NA');
  const count = (label: string): string => grouped(risk.filter((each) => each === label).length);
  log.info(
    `labelled ${countedPeople(risk.length)}: ${count('high')} high, ${count('low')} low, ` +
      `${count('unclassified')} unclassified and ${count('NA')} with a missing value`,
  );
  const unscored = risk.length - (scoring?.members.length ?? 0);
  if (unscored > 0 && model.variables.some(({ locus }) => !locus)) {
    log.warn(
      `risk is NA for the ${countedPeople(unscored)} with no score, since a dataset has factors only for the scored`,
    );
  }
  const scores = new Array<number | string>(people.length).fill('NA');
  scoring?.members.forEach((person, member) => (scores[person] = scoring.scores[member]!));
  return peopleTsv(people.filter(isKept), {
    model: new Array<string>(risk.length).fill(modelName(model)),
    risk,
    ...(scoring && { score: scores.filter(isKept) }),
  });
}

/** A line a figure, since a row of them is wider than a terminal. */
function listing(model: Row, figures: Figures): string {
  const brief = (value: number): string => significant(Number.isInteger(value) ? value : Number(value.toPrecision(4)));
  const lines = Object.entries(figures).map(([name, value]) => [name, brief(value)] as const);
  const width = Math.max(...lines.map(([name]) => name.length));
  return [['model', modelName(model, oneLine)], ...lines]
    .map(([name, text]) => `${name.padEnd(width)}  ${text}\n`)
    .join('');
}
