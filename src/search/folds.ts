// docs/format.md fixes every draw made here: one seed must give the same folds in every release.
import { DataError } from '../core/errors.js';
import { counted, countedPeople, grouped } from '../core/wording.js';
import { PURPOSE, Random } from '../stats/random.js';
import { buildPedigree, NONE } from '../study/pedigree.js';
import type { Person } from '../study/people.js';
import type { Scoring } from '../study/scoring.js';
import { groupMembers } from './member-groups.js';

export interface Folds {
  count: number;
  /** For each member of the scoring, a fold from 0. A pseudo-sib shares its partner's. */
  ofMember: Int32Array;
}

/** Folds of near-equal size and like scores, which keep relatives together. */
export function drawFolds(people: readonly Person[], scoring: Scoring, count: number, seed: number): Folds {
  const units = findUnits(people, scoring, count);
  if (units.length < count) throw tooFewUnits(units.length, scoring, count);
  const random = new Random(seed, PURPOSE.folds);
  const queue = sortedByMeanScore(random.shuffle(units), scoring.scores);
  const ofMember = new Int32Array(scoring.members.length);
  const sizes = new Int32Array(count);
  let smallest: number[] = [];
  for (const unit of queue) {
    if (smallest.length === 0) smallest = random.shuffle(smallestFolds(sizes));
    const fold = smallest.pop()!;
    for (const member of unit) ofMember[member] = fold;
    sizes[fold]! += unit.length;
  }
  return { count, ofMember };
}

/** The sets of members that must share a fold. */
function findUnits(people: readonly Person[], { members, description }: Scoring, count: number): number[][] {
  if (description.design === 'cc') return Array.from(members, (_, member) => [member]);
  const { family, sibship } = buildPedigree(people);
  const familySizes = new Int32Array(people.length);
  for (const person of members) if (family[person] !== NONE) familySizes[family[person]!]!++;
  // Three ranges of keys, so that a person, a sibship and a family never share one.
  return groupMembers(members, (person) => {
    if (family[person] === NONE) return person;
    if (2 * count * familySizes[family[person]!]! <= members.length) return 2 * people.length + family[person]!;
    return sibship[person] === NONE ? person : people.length + sibship[person]!;
  });
}

/** Stable, and on rounded means: the last bit of a sum must not decide between units that tie. */
function sortedByMeanScore(units: readonly number[][], scores: Float64Array): number[][] {
  const largest = scores.reduce((most, score) => Math.max(most, Math.abs(score)), 0) || 1;
  const means = Float64Array.from(units, (unit) => {
    const total = unit.reduce((sum, member) => sum + scores[member]! / largest, 0);
    return Math.round((total / unit.length) * 1e10);
  });
  return Array.from(units.keys())
    .sort((first, second) => means[first]! - means[second]!)
    .map((index) => units[index]!);
}

function smallestFolds(sizes: Int32Array): number[] {
  const least = Math.min(...sizes);
  return Array.from(sizes.keys()).filter((fold) => sizes[fold] === least);
}

function tooFewUnits(units: number, { members }: Scoring, count: number): DataError {
  const sample = countedPeople(members.length);
  const have = units === members.length ? sample : `${sample} in ${counted(units, 'group')} of relatives`;
  const fix =
    units > 1 ? `use --cv ${units} or less` : 'they are all one sibship, so give folds of your own with --folds';
  return new DataError(`cannot make ${grouped(count)} folds from ${have}; ${fix}`);
}
