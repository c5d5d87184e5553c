import { DataError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { counted, grouped, listed } from '../core/wording.js';
import type { Person } from '../study/people.js';
import { readFam, unrelatedPerson } from './fam.js';
import { lineError, quoted } from './lines.js';

/** A sample's name is its IID, and its FID too unless the fam file knows better. */
export async function samplesAsPeople(
  samples: readonly string[],
  fam: string | undefined,
  log: Log,
): Promise<Person[]> {
  const known = fam === undefined ? undefined : await matchFam(samples, fam, log);
  return samples.map((sample) => known?.get(sample) ?? unrelatedPerson(sample, sample));
}

async function matchFam(samples: readonly string[], path: string, log: Log): Promise<Map<string, Person>> {
  const roster = await readFam(path, log);
  const wanted = new Set(samples);
  const known = new Map<string, Person>();
  for (const person of roster.people.filter(({ iid }) => wanted.has(iid))) {
    const earlier = known.get(person.iid);
    if (earlier) {
      const problem = `the IID ${quoted(person.iid)} is on line ${roster.lineOf(earlier)!} too`;
      throw lineError(roster.file, roster.lineOf(person)!, `${problem}; a VCF is matched by IID, so make each unique`);
    }
    known.set(person.iid, person);
  }
  if (known.size === 0) {
    throw new DataError(
      `no IID of ${roster.file}, such as ${quoted(roster.people[0]!.iid)}, names a sample of the VCF, ` +
        `such as ${quoted(samples[0]!)}; make the second column the samples' whole names`,
    );
  }
  const spare = counted(roster.people.length - known.size, 'line');
  log.info(
    `${roster.file}: ${grouped(known.size)} of ${counted(samples.length, 'sample')} matched; ${spare} unmatched`,
  );
  const absent = samples.filter((sample) => !known.has(sample));
  if (absent.length > 0) {
    const names = listed(absent.slice(0, 3).map(quoted), 3, absent.length);
    log.warn(`${roster.file} gives no pedigree or status for ${counted(absent.length, 'sample')}: ${names}`);
  }
  return known;
}
