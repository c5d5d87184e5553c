// How well a model's fixed labels predict the trait in a scored dataset.
import type { Log } from '../../core/log.js';
import { grouped } from '../../core/wording.js';
import { groupMembers } from '../../search/member-groups.js';
import { blockFinder } from '../../search/permutations.js';
import { meanDifference, oddsRatio } from '../../stats/effect-sizes.js';
import { type Part, permutationTail, shuffle, signFlip } from '../../stats/permutation-tail.js';
import { InteractionStatistic } from '../../streams/ranks/interaction-statistic.js';
import { pInteraction } from '../../streams/ranks/interaction.js';
import type { Risk, Row } from '../../streams/results.js';
import type { Person } from '../../study/people.js';
import type { Scoring } from '../../study/scoring.js';
import { type FilledCell, risksOf } from './cells.js';

/** By column name. NaN stands for no value. */
export type Figures = Record<string, number>;

/** One for each member and then, under `--pi`, each pseudo-sib. */
type Risks = readonly (Risk | undefined)[];

const SIGNS = { high: 1, low: -1, unclassified: 0 };

export function summarise(
  model: Row,
  cells: FilledCell[],
  people: readonly Person[],
  scoring: Scoring,
  log: Log,
): Figures {
  const { design, groups, regression } = scoring.description;
  const own = scoring.scores;
  const scores = design === 'pi' ? Float64Array.from([...own, ...own.map((score) => -score)]) : own;
  const risks = risksOf(cells, scores.length);
  let [n, right, size] = [0, 0, 0];
  risks.forEach((risk, person) => {
    if (risk === undefined) return;
    n++;
    right += Math.max(0, SIGNS[risk] * scores[person]!);
    size += Math.abs(scores[person]!);
  });
  const unclassified = risks.filter((risk) => risk === 'unclassified').length;
  if (unclassified > 0) {
    log.warn(
      `the model leaves ${grouped(unclassified)} of the ${grouped(n)} unclassified: they count as wrongly predicted, ` +
        'and are left out where high is compared with low',
    );
  }
  const isBinary = regression !== 'cox' && (groups !== undefined || own.every((score) => score === own[0]));
  return {
    n,
    accuracy: right / size,
    p: permutationTail(partsOf(risks, people, scoring)),
    ...(isBinary ? binaryFigures(risks, scoring, log) : quantitativeFigures(risks, own)),
    ...(design === 'cc' && { p_interaction: interactionP(model, cells, scoring) }),
  };
}

/** The scores of the high against those of the low, in the blocks within which the design permutes. */
function partsOf(risks: Risks, people: readonly Person[], { members, scores, description }: Scoring): Part[] {
  const sign = (person: number): number => SIGNS[risks[person] ?? 'unclassified'];
  return groupMembers(members, blockFinder(people, description.design)).flatMap((block) => {
    if (description.design === 'pi') {
      const lead = (member: number): number => scores[member]! * (sign(member) - sign(members.length + member));
      return signFlip(block.reduce((sum, member) => sum + lead(member), 0));
    }
    const scoresAt = (risk: Risk): number[] =>
      block.filter((member) => risks[member] === risk).map((member) => scores[member]!);
    const [high, low] = [scoresAt('high'), scoresAt('low')];
    return high.length > 0 && low.length > 0 ? shuffle(high, low) : [];
  });
}

function binaryFigures(
  risks: Risks,
  { scores, contrary, description: { design, groups } }: Scoring,
  log: Log,
): Figures {
  const reversed = new Set(contrary);
  const isAffected = (member: number): boolean => !groups || scores[member]! > 0 !== reversed.has(member);
  const cases = [...scores.keys()].filter(isAffected);
  if (groups && cases.length !== groups.affected) {
    log.warn(
      'these scores, from an earlier gmdr, do not tell who is affected; score the dataset again for the odds ratio',
    );
    return { sensitivity: NaN, specificity: NaN, odds_ratio: NaN, or_low: NaN, or_high: NaN };
  }
  const controls =
    design === 'pi'
      ? cases.map((member) => scores.length + member)
      : [...scores.keys()].filter((member) => !isAffected(member));
  const count = (group: number[], risk: Risk | undefined): number =>
    group.filter((person) => risks[person] === risk).length;
  const share = (group: number[], risk: Risk): number => count(group, risk) / (group.length - count(group, undefined));
  const table = [count(cases, 'high'), count(controls, 'high'), count(cases, 'low'), count(controls, 'low')] as const;
  const [ratio, low, high] = oddsRatio(table);
  log.info(
    `high risk: ${table[0]} affected, ${table[1]} ${design === 'pi' ? 'pseudo-sibs' : 'unaffected'}; low risk: ${table[2]} and ${table[3]}`,
  );
  if (table.includes(0) && !Number.isNaN(ratio))
    log.warn('a count is 0, so the odds ratio adds 0.5 to each of the four');
  return {
    sensitivity: share(cases, 'high'),
    specificity: share(controls, 'low'),
    odds_ratio: ratio,
    or_low: low,
    or_high: high,
  };
}

function quantitativeFigures(risks: Risks, scores: Float64Array): Figures {
  const scoresAt = (risk: Risk): Float64Array => scores.filter((_, member) => risks[member] === risk);
  const [difference, low, high] = meanDifference(scoresAt('high'), scoresAt('low'));
  return { difference, difference_low: low, difference_high: high };
}

function interactionP({ variables }: Row, cells: FilledCell[], { scores, description }: Scoring): number {
  const statistic = new InteractionStatistic(scores, description);
  const sumsOf = (values: Float64Array): Float64Array =>
    Float64Array.from(cells, ({ people }) => people.reduce((sum, member) => sum + values[member]!, 0));
  const negLog10P = statistic.value({
    order: variables.length,
    cells: cells.length,
    levels: Uint8Array.from(cells.flatMap(({ levels }) => levels)),
    ordered: variables.every(({ locus }, at) => locus ?? new Set(cells.map(({ levels }) => levels[at])).size <= 2),
    people: Float64Array.from(cells, ({ people }) => people.length),
    sums: sumsOf(scores),
    secondSums: sumsOf(statistic.secondScores ?? scores),
    size: sumsOf(scores.map(Math.abs)).reduce((sum, size) => sum + size, 0),
  });
  return pInteraction(negLog10P);
}
