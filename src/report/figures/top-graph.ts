import type { Row } from '../../streams/results.js';
import type { Findings } from '../findings.js';
import { contenders, evidenceOf, headline, passes, shownTo } from '../evidence.js';
import { splitOffCopies } from '../neighbours.js';
import type { TopRows } from '../top-rows.js';
import { effectsOf, type PairEffect } from './effects.js';
import type { Figure } from './figure.js';
import { interactionGraph } from './graph.js';
import { figureNotes } from './notes.js';

const STARRED = '* A dark line is a significant interaction, after correction for the search.';
const UNTESTED = 'The pairs were not tested for interaction.';
const PICKED = 'The pairs were picked from many, so some synergy is expected by chance.';

/** The interaction graph of the best models' variables. Undefined when no cell table holds two. */
export function topGraph(findings: Findings, top: TopRows): Figure | undefined {
  const first = headline(findings, top);
  if (!first) return undefined;
  const winners = findings.orders.flatMap((standings) => standings.winners);
  const [alone, joint] = [(row: Row) => row.variables.length === 1, (row: Row) => row.variables.length > 1];
  const others = [...top.byOrder.flat(), ...winners];
  const leading = [
    first,
    ...splitOffCopies(shownTo('interaction', findings, top)).flat(),
    ...contenders(findings, top),
  ];
  const effects = effectsOf([...leading, ...others.filter(joint), ...others.filter(alone)]);
  const isProven = ({ source }: PairEffect): boolean =>
    source.variables.length === 2 && passes(evidenceOf(findings, source).interaction);
  const unstarred = findings.testsInteraction ? 'None of these pairs was shown to interact.' : UNTESTED;
  const notes = [
    effects.pairs.some(isProven) ? STARRED : unstarred,
    ...(findings.searched > 1n ? [PICKED] : []),
    ...figureNotes(findings),
  ];
  return effects.pairs.length > 0 ? interactionGraph(effects, isProven, notes) : undefined;
}
