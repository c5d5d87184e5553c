// What a reader of p_interaction must know.
import { UNRECORDED } from '../core/version.js';
import { shellWord } from '../core/wording.js';
import { isTwoValued } from '../study/scoring.js';
import type { Findings } from './findings.js';
import { series } from './names.js';

const LEVEL = 0.05;

export function interactionCautions(findings: Findings): string[] {
  if (!findings.testsInteraction) return [];
  return [
    ...overstatements(findings),
    ...[mainEffect, scale, untestable, untested].flatMap((note) => note(findings) ?? []),
  ];
}

/** The scores under which models that do not interact often pass. */
export function overstatements({ testsInteraction, orders, header: { study } }: Findings): string[] {
  if (!testsInteraction || orders.every(({ order }) => order === 1)) return [];
  const { regression, conditions, covariates, factors } = study;
  const notes: string[] = [];
  const exposures = factors.filter((name) => covariates.includes(name));
  const adjusted = [...conditions, ...exposures];
  if (adjusted.length > 0 && (regression === 'poisson' || regression === 'ordinal' || isTwoValued(study))) {
    const remedies = [
      ...(conditions.length > 0 ? [`\`--condition ${conditions.map(shellWord).join(' ')}\``] : []),
      ...exposures.map((name) => `the covariate ${name}`),
    ];
    notes.push(
      `The scores are adjusted for ${series(adjusted)}, which makes p_interaction too small for the models that hold ` +
        `${adjusted.length > 1 ? 'them' : 'it'}. The test allows for main effects itself: score again without ${series(remedies)}.`,
    );
  }
  if (regression === 'poisson') {
    notes.push(
      'For counts, p_interaction asks whether effects add, so two strong effects that only multiply the rate also pass: ' +
        'confirm the model by a Poisson regression with its main effects.',
    );
  }
  return notes;
}

function mainEffect({ orders }: Findings): string | undefined {
  return orders[0]?.order === 1 ? 'At order 1, p_interaction tests a main effect.' : undefined;
}

function scale({ orders, rank, permuted }: Findings): string | undefined {
  const isFound = orders.some((standings) => {
    const { order, best } = standings;
    if (!best || order === 1) return false;
    return (
      standings.pBonferroni(best) <= LEVEL ||
      (rank.name === 'interaction' && permuted && standings.pFwer(best) <= LEVEL)
    );
  });
  if (!isFound) return undefined;
  return "An interaction depends on the scale: two strong effects that add on another scale can pass, and so can a SNP that changes the trait's variance.";
}

function untestable(findings: Findings): string | undefined {
  const isUntestable = findings.orders.some((standings) =>
    standings.best
      ? standings.interactionOf(standings.best)?.df === 0
      : findings.rank.name === 'interaction' && standings.searched > 0n,
  );
  return isUntestable
    ? 'p_interaction is NA where too few cells hold 10 people or more to test for an interaction.'
    : undefined;
}

/** That release tested no model. */
export function olderSlices({ header }: Findings): string | undefined {
  return header.gmdrVersion?.includes(UNRECORDED)
    ? `p_interaction is NA for the models of the slices that gmdr ${UNRECORDED} searched: search those again.`
    : undefined;
}

function untested(findings: Findings): string | undefined {
  const { orders } = findings;
  const older = olderSlices(findings);
  if (older) return older;
  const skipped = orders.filter((standings) => standings.best && !standings.interactionOf(standings.best));
  if (skipped.length === 0) return undefined;
  return `p_interaction is NA at order ${series(skipped.map(({ order }) => order))}: only \`--rank interaction\` tests a model with so many cells.`;
}
