// What the interaction graph shows. MDR draws information gain, which needs cases and controls. Scores are
// quantities, so here an effect is the share of their variance explained: the adjusted R² of a fit to the cells.
import type { Row, Variable } from '../../streams/results.js';

const MOST_VARIABLES = 8;

export interface OwnEffect {
  variable: Variable;
  share: number;
}

export interface PairEffect {
  /** Places in `Effects.variables`. */
  ends: [number, number];
  /** What the two explain together, less what each explains alone: synergy above 0, redundancy below. */
  share: number;
  /** The smallest model that holds both, whose cell table this comes from. */
  source: Row;
}

export interface Effects {
  variables: OwnEffect[];
  pairs: PairEffect[];
}

/** `rows` come most important first. Only a pair that shares a row with a cell table can be measured. */
export function effectsOf(rows: readonly Row[]): Effects {
  const tabled = rows.filter(({ cells }) => cells);
  const variables = leadingVariables(tabled);
  // A smaller model has lost fewer people to missing calls.
  const sources = tabled.toSorted((first, second) => first.variables.length - second.variables.length);
  const sourceOf = (...wanted: Variable[]): Row | undefined =>
    sources.find((row) => wanted.every((variable) => placeIn(row, variable) >= 0));
  const pairs = variables.flatMap((second, to) =>
    variables.slice(0, to).flatMap((first, from): PairEffect[] => {
      const source = sourceOf(first, second);
      if (!source) return [];
      const [one, other] = [explained(source, [first]), explained(source, [second])];
      // A pair explains at least what either does, though the adjustment for its many cells can hide that.
      const share = Math.max(explained(source, [first, second]), one, other) - one - other;
      return [{ ends: [from, to], share, source }];
    }),
  );
  return {
    variables: variables.map((variable) => ({ variable, share: explained(sourceOf(variable)!, [variable]) })),
    pairs,
  };
}

/** Whole models, as long as they fit, so that no variable is cut off from the partners that brought it in. */
function leadingVariables([first, ...others]: readonly Row[]): Variable[] {
  const chosen = first?.variables.slice(0, MOST_VARIABLES) ?? [];
  for (const { variables } of others) {
    const added = variables.filter(({ index }) => chosen.every((variable) => variable.index !== index));
    if (chosen.length + added.length > MOST_VARIABLES) break;
    chosen.push(...added);
  }
  return chosen;
}

function placeIn({ variables }: Row, { index }: Variable): number {
  return variables.findIndex((variable) => variable.index === index);
}

/** Unadjusted, nine cells would fit noise better than twice three, and every pair would show synergy. */
function explained(row: Row, variables: readonly Variable[]): number {
  const places = variables.map((variable) => placeIn(row, variable));
  const groups = new Map<string, { people: number; sum: number }>();
  let [people, sum] = [0, 0];
  for (const cell of row.cells!) {
    const key = places.map((place) => cell.levels[place]).join();
    const group = groups.get(key) ?? { people: 0, sum: 0 };
    const scores = cell.positiveSum + cell.negativeSum;
    groups.set(key, { people: group.people + cell.people, sum: group.sum + scores });
    people += cell.people;
    sum += scores;
  }
  if (people <= groups.size || !(row.vt > 0)) return 0;
  let between = 0;
  for (const group of groups.values()) between += group.people * (group.sum / group.people - sum / people) ** 2;
  // On few people it can fall far below 0, which would pass for redundancy.
  return Math.max(0, 1 - ((1 - between / row.vt) * (people - 1)) / (people - groups.size));
}
