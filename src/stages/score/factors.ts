import { DataError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import type { Log } from '../../core/log.js';
import { counted, countedPeople, grouped, listed } from '../../core/wording.js';
import { distinct } from '../../stats/vectors.js';
import { type Factor, MISSING_LEVEL } from '../../study/scoring.js';
import { ofMembers, type Variable } from './variables.js';

/** More different numbers than this look like measurements, not codes. */
const USUAL_LEVELS = 16;
const BINNING = 'bin it into a few groups, such as tertiles, or adjust for it with --covarname';

/** `earlier` are the factors of a stream that is being scored again: their `--bg` and `--x` marks carry over. */
export function buildFactors(variables: Variable[], members: Int32Array, earlier: Factor[], log: Log): Factor[] {
  for (const { name, marks } of earlier) {
    if (variables.some((variable) => variable.name === name)) continue;
    if (marks !== 0) {
      throw new DataError(
        `scoring again would lose the factor ${name}, which --bg or --x needs; repeat --pheno and --factor ${name}`,
      );
    }
    log.warn(`the factor ${name} goes with the old scores; repeat --factor ${name} to keep it`);
  }
  return variables.map((variable) => ({
    ...factorOf(variable, members, log),
    marks: earlier.find(({ name }) => name === variable.name)?.marks ?? 0,
  }));
}

function factorOf({ name, values: all, labels }: Variable, members: Int32Array, log: Log): Omit<Factor, 'marks'> {
  const values = ofMembers(all, members);
  const present = values.filter((value) => !Number.isNaN(value));
  const held = distinct(present);
  const levels = held.map((value) => labels?.[value] ?? String(value));
  const has = `--factor ${name} has ${counted(levels.length, 'different value')} in the sample`;
  if (levels.length < 2) throw new DataError(`${has}, and needs at least 2; leave it out`);
  const manyNumbers = !labels && levels.length > USUAL_LEVELS;
  if (manyNumbers && (levels.length > LIMITS.factorLevels || !held.every(Number.isInteger))) {
    throw new DataError(`${has} (${listed(levels, 3)}), so it is continuous; ${BINNING}`);
  }
  if (levels.length > LIMITS.factorLevels) {
    throw new DataError(`${has}, and the limit is ${grouped(LIMITS.factorLevels)}; merge them into fewer groups`);
  }
  if (manyNumbers) log.warn(`${has}, each a level of its own; if it is a measurement, ${BINNING}`);
  const missing = values.length - present.length;
  log.info(
    `the factor ${name} has ${levels.length} levels: ${listed(levels)}` +
      (missing > 0 ? `; ${countedPeople(missing)} without one will be left out of its models` : ''),
  );
  const codes = Uint8Array.from(values, (value) => (Number.isNaN(value) ? MISSING_LEVEL : held.indexOf(value)));
  return { name, levels, codes };
}
