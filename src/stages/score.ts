import { checkSeed, checkWhole } from '../core/checks.js';
import { DataError, UsageError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { countedPeople } from '../core/wording.js';
import { DEFAULT_SEED } from '../stats/random.js';
import type { Dataset } from '../streams/dataset.js';
import { withStep } from '../streams/history.js';
import { HUMAN_AUTOSOMES } from '../study/inheritance.js';
import { buildPedigree, NONE } from '../study/pedigree.js';
import { type Design, DESIGNS, type ScoreDescription } from '../study/scoring.js';
import { readStatus } from './score/status.js';

export interface ScoreOptions extends Partial<Record<Design, boolean>> {
  ss?: boolean;
  seed?: number;
  autosomes?: number;
}

/** Chooses the analysis sample and gives each member a score. */
export function score({ header, blocks }: Dataset, options: ScoreOptions, log: Log): Promise<Dataset> {
  checkSeed(options.seed);
  checkWhole('--autosomes', options.autosomes, 1, 1000);
  const [design = 'cc', second] = DESIGNS.filter((name) => options[name]);
  if (second) throw new UsageError(`--${design} and --${second} are different designs; choose one`);
  const { sibship } = buildPedigree(header.people);
  const status = readStatus(header.people, options, log);
  const fits = (person: number): boolean => design.startsWith('u') || (sibship[person] === NONE) === (design === 'cc');
  const members = Int32Array.from(header.people.keys()).filter(
    (person) => !header.people[person]!.removed && fits(person) && !Number.isNaN(status[person]),
  );
  if (members.length < 10) throw new DataError(`only ${countedPeople(members.length)} can be scored; 10 are needed`);
  const response = Float64Array.from(members, (person) => status[person]!);
  const values = new Set(response);
  if (values.size === 1 && design !== 'pi') throw new DataError('column 6 is constant');
  const mean = response.reduce((sum, value) => sum + value) / response.length;
  const scores = response.map((value) => (values.size === 1 ? 1 : value - mean));
  const regression = values.size === 1 ? 'affected-only' : 'linear';
  const description: ScoreDescription = { design, response: 'status', regression, covariates: [], conditions: [] };
  if (values.size === 2) {
    const affected = scores.filter((value) => value > 0).length;
    description.groups = { affected, unaffected: scores.length - affected };
  }
  log.info(`scored ${countedPeople(members.length)} under --${design}`);
  const { seed = DEFAULT_SEED, autosomes = HUMAN_AUTOSOMES } = options;
  const scoring = { description, seed, autosomes, members, scores, factors: [] };
  return Promise.resolve({ header: { ...header, history: withStep(header.history, 'score', options), scoring }, blocks });
}
