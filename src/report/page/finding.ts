// The finding in plain sentences: which model, how significant after correction, and whether it is more than its parts.
import { counted, listed } from '../../core/wording.js';
import type { Row } from '../../streams/results.js';
import { crossed, namesOf, pIs } from '../figures/words.js';
import type { Findings } from '../findings.js';
import { series } from '../names.js';
import { NEIGHBOUR_KB, splitOffCopies } from '../neighbours.js';
import type { TopRows } from '../top-rows.js';
import {
  ALPHA,
  canReachAlpha,
  contenders,
  type Corrected,
  distinct,
  evidenceOf,
  isSignificant,
  isWithin,
  passes,
  shownTo,
  soughtOf,
} from '../evidence.js';

export const MOST_NAMED = 3;
const COPIES = `Some of these lie so close together that they may be one finding: \`--clump ${NEIGHBOUR_KB}\` keeps the best.`;

/** The claim first, and then what qualifies it. `isBest` says that no other model did better. */
export function verdict(findings: Findings, row: Row, isBest: boolean): string[] {
  const evidence = evidenceOf(findings, row);
  if (passes(evidence.interaction)) return interactionWords(findings, row, evidence.interaction);
  const sought = soughtOf(findings, row);
  const parts = row.variables.length > 1 && sought === 'association' ? [partsWords(findings, row)] : [];
  if (!passes(evidence.association)) return [...nothingWords(findings, row, isBest), ...parts];
  const doubt = orderDoubt(findings, evidence.association);
  const verb = doubt.length > 0 ? 'may be' : row.variables.length > 1 ? 'are' : 'is';
  const subject = series(namesOf(row)) + (row.variables.length > 1 ? ' together' : '');
  const p = correctedWords(findings, row, evidence.association);
  return [`${subject} ${verb} associated with ${findings.header.study.response} (${p}).`, ...doubt, ...parts];
}

function interactionWords(findings: Findings, row: Row, interaction: Corrected): string[] {
  const doubt = orderDoubt(findings, interaction);
  const [verb, is] = doubt.length > 0 ? ['may interact', 'seems to be'] : ['interact', 'is'];
  const p = correctedWords(findings, row, interaction);
  const why =
    row.variables.length === 2
      ? 'the effect of each depends on the other'
      : 'its smaller combinations do not explain it';
  return [
    `${series(namesOf(row))} ${verb} in their effect on ${findings.header.study.response} (${p}).`,
    ...doubt,
    `The model ${is} more than its parts: ${why}.`,
    ...secondOpinion(findings, row),
  ];
}

function nothingWords(findings: Findings, row: Row, isBest: boolean): string[] {
  const trait = findings.header.study.response;
  const sought = soughtOf(findings, row);
  const corrected = evidenceOf(findings, row)[sought];
  const best = `The best ${nounOf(findings, row)}`;
  if (Number.isNaN(corrected.p)) {
    const subject = isBest ? `${best} for ${trait} is ${crossed(row)}, but its` : `For ${crossed(row)}, the`;
    const lack = findings.permuted ? 'too few permutations' : 'no permutations';
    const cause = canReachAlpha(findings) ? [] : [`The search had ${lack}: repeat it with \`--perm 1000\`.`];
    return [`${subject} ${sought} has not been tested against chance.`, ...cause];
  }
  const effect = sought === 'interaction' ? `interaction affecting ${trait}` : `association with ${trait}`;
  const chance = `could well be chance (${correctedWords(findings, row, corrected)}).`;
  return isBest
    ? [`No significant ${effect} was found.`, `${best}, ${crossed(row)}, ${chance}`]
    : [`${crossed(row)} shows no significant ${effect}.`, `It ${chance}`];
}

function nounOf({ header }: Findings, { variables }: Row): string {
  const single = header.study.factors.length > 0 ? 'variable' : 'SNP';
  return [single, 'pair', 'triple'][variables.length - 1] ?? 'model';
}

function correctedWords(findings: Findings, row: Row, { p, by }: Corrected): string {
  const standings = findings.standingsOf(row);
  const models = by === 'permutation' ? standings.searched : BigInt(standings.models);
  const space = counted(models, nounOf(findings, row));
  if (by === 'bonferroni') return `${pIs(p)} after Bonferroni correction for ${space}`;
  const { permutations } = findings.header.settings;
  const floor = p === 1 / (permutations + 1) ? `, the least that ${counted(permutations, 'permutation')} can give` : '';
  return `${pIs(p)} after correction for ${space}${floor}`;
}

/** For an interaction: the corrected p value that the claim did not use. */
function secondOpinion(findings: Findings, row: Row): string[] {
  const { association, interaction } = evidenceOf(findings, row);
  if (interaction.by === 'permutation')
    return [`Bonferroni correction gives ${pIs(findings.standingsOf(row).pBonferroni(row))}.`];
  if (Number.isNaN(association.p)) return [];
  const outcome = passes(association) ? 'is significant too' : 'is not significant';
  return [`The permutation test of association ${outcome} (${correctedWords(findings, row, association)}).`];
}

/** For a model not shown to be more than its parts. */
function partsWords(findings: Findings, row: Row): string {
  const standings = findings.standingsOf(row);
  const [alone, corrected] = [standings.pInteraction(row), standings.pBonferroni(row)];
  if (Number.isNaN(alone))
    return 'Whether the model is more than its parts was not tested: one main effect could be enough.';
  if (alone > ALPHA) return `There is no sign that the model is more than its parts (interaction ${pIs(alone)}).`;
  return `The model is not shown to be more than its parts: interaction ${pIs(alone)} by itself, but ${pIs(corrected)} after correction for the search.`;
}

/** Each order is corrected by itself, and the page picks among them. */
function orderDoubt({ orders }: Findings, { p }: Corrected): string[] {
  const overall = Math.min(1, p * orders.length);
  if (overall <= ALPHA) return [];
  return [`The evidence is weak: allowing also for the ${orders.length} orders searched gives ${pIs(overall)}.`];
}

/** What else the search found. A model that only adds a variable to another finding is no news. */
export function otherFindings(findings: Findings, top: TopRows, first: Row): string[] {
  const interacting = shownTo('interaction', findings, top);
  const found = distinct([first, ...interacting, ...shownTo('association', findings, top)]);
  const associated = found
    .slice(Math.max(1, interacting.length))
    .filter((row) => found.every((part) => part === row || !isWithin(part, row)));
  const list = (label: string, rows: Row[]): string[] =>
    rows.length > 0 ? [`${label}: ${listed(rows.map(crossed), MOST_NAMED)}.`] : [];
  const hasLarger = contenders(findings, top).some((row) => !Number.isNaN(evidenceOf(findings, row).interaction.p));
  const onlyAlone = first.variables.length === 1 && isSignificant(findings, first) && hasLarger;
  const { best } = findings.standingsOf(first);
  const [interactions, associations] = [splitOffCopies(interacting), splitOffCopies([first, ...associated])];
  const hasCopies = interactions[1].length + associations[1].length > 0 && findings.thresholds.clump === undefined;
  return [
    ...(best && !isWithin(first, best)
      ? [`The table of best models has ${crossed(best)} instead, since it does not go by this p value.`]
      : []),
    ...list('Other significant interactions', interactions.flat().slice(1)),
    ...list('Also associated', associations.flat().slice(1)),
    ...(hasCopies ? [COPIES] : []),
    ...(onlyAlone ? ['None of the best larger models was shown to be more than its parts.'] : []),
  ];
}
