// What a reader must know before taking a summary for a replication.
import { basename } from 'node:path';
import { series } from '../../report/names.js';
import type { DatasetHeader } from '../../streams/dataset.js';
import { type Step, stepCommandLine, valuesOf } from '../../streams/history.js';
import type { ResultsHeader, Row } from '../../streams/results.js';
import type { Scoring } from '../../study/scoring.js';
import type { FilledCell } from './cells.js';
import type { Figures } from './summary.js';

/** Two studies of one size can have the same counts in this few cells by chance. */
const FEW_CELLS = 3;

/** Results hold no IDs, so the people are known by their numbers in the cells, whatever their alleles and scores. */
function areTheSamePeople(model: Row, cells: readonly FilledCell[], { scores }: Scoring): boolean {
  const filled = new Map(cells.map(({ levels, people }) => [levels.join(), people]));
  const scoresAboveZero = (person: number): boolean =>
    person < scores.length ? scores[person]! > 0 : scores[person - scores.length]! < 0;
  return (
    cells.length === model.cells!.length &&
    model.cells!.every(({ levels, people, positivePeople }) => {
      const here = filled.get(levels.join());
      return (
        here?.length === people && (cells.length > FEW_CELLS || here.filter(scoresAboveZero).length === positivePeople)
      );
    })
  );
}

/** Whether one history keeps the people of a list that the other removes. */
function areSplit(first: readonly Step[], second: readonly Step[]): boolean {
  const lists = (history: readonly Step[], flag: string): string[] =>
    history.flatMap(({ args }) => valuesOf(args, flag));
  const parts = (kept: readonly Step[], removed: readonly Step[]): boolean =>
    lists(kept, '--keep').some((list) => lists(removed, '--remove').includes(list));
  return parts(first, second) || parts(second, first);
}

export function biasWarning(
  model: Row,
  cells: readonly FilledCell[],
  { history: searched }: ResultsHeader,
  { history, scoring }: DatasetHeader,
): string | undefined {
  if (areTheSamePeople(model, cells, scoring!)) {
    return (
      'these are the people in whom the model was found, so the figures are biased upward and p is too small; ' +
      'only other people can replicate it'
    );
  }
  // One file has many paths.
  const [source, other] = [history[0], searched[0]].map(
    (step) => step && stepCommandLine({ ...step, args: step.args.map((word) => basename(word)) }),
  );
  if (source === undefined || source !== other || areSplit(history, searched)) return undefined;
  return `but for any folders, the dataset and the search both began with \`${source}\`; if they share people, the figures are biased upward`;
}

export function overlapNote({ history: searched }: ResultsHeader, { history }: DatasetHeader): string[] {
  return areSplit(history, searched)
    ? []
    : ['results hold no IDs: check yourself that the search saw none of these people'];
}

/** Where p allows for something that the size of the effect does not, the two can tell opposite stories. */
export function crudeWarnings(
  figures: Figures,
  { description: { design, covariates, conditions } }: Scoring,
): string[] {
  const isBinary = 'odds_ratio' in figures;
  const adjusted = [...covariates, ...conditions];
  const warnings = [];
  // A pseudo-sib matches its case in everything.
  if (isBinary && design === 'pi') return [];
  if (isBinary && adjusted.length > 0) {
    warnings.push(`p is adjusted for ${series(adjusted)}, but the odds ratio, sensitivity and specificity are not`);
  }
  if (design === 'pi' || design === 'pii') {
    const size = isBinary ? 'odds ratio' : 'difference';
    warnings.push(`the ${size} compares across families, so unlike p it does not resist population structure`);
  }
  return warnings;
}

export function designNotes({ study }: ResultsHeader, { description: { design, response } }: Scoring): string[] {
  return [
    ...(response === study.response ? [] : [`the model was found for ${study.response}, and is tested on ${response}`]),
    ...(design === 'cc' ? [] : [`p allows for the families of --${design}; the interval treats everyone as unrelated`]),
  ];
}
