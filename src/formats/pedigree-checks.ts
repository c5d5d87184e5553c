import type { Log } from '../core/log.js';
import { counted, listed } from '../core/wording.js';
import { buildPedigree, NONE, type Pedigree } from '../study/pedigree.js';
import { type Person, SEX } from '../study/people.js';
import { lineError, quoted } from './lines.js';

const VISIT = { notYet: 0, onPath: 1, done: 2 } as const;

/** People who are each the child of the next, the last being the child of the first. */
function findLoop({ father, mother }: Pedigree): number[] | undefined {
  const visits = new Uint8Array(father.length);
  for (let start = 0; start < father.length; start++) {
    const path = [start];
    while (path.length > 0) {
      const child = path.at(-1)!;
      visits[child] = VISIT.onPath;
      const parent = [father[child]!, mother[child]!].find((each) => each !== NONE && visits[each] !== VISIT.done);
      if (parent === undefined) visits[path.pop()!] = VISIT.done;
      else if (visits[parent] === VISIT.onPath) return path.slice(path.indexOf(parent));
      else path.push(parent);
    }
  }
  return undefined;
}

/** Refuses a pedigree that cannot be, and warns of one that is unlikely. */
export function checkPedigree(
  file: string,
  people: readonly Person[],
  lineOf: (person: Person) => number,
  log: Log,
): void {
  const who = ({ fid, iid }: Person): string => quoted(`${fid} ${iid}`);
  const refuse = (person: Person, problem: string): never => {
    throw lineError(file, lineOf(person), `${who(person)} ${problem}; correct the parents, or write 0 for unknown`);
  };
  const pedigree = buildPedigree(people);
  const loop = findLoop(pedigree)?.map((index) => people[index]!);
  if (loop?.length === 1) refuse(loop[0]!, 'is their own parent');
  if (loop) refuse(loop[0]!, `is their own ancestor, through ${listed(loop.slice(1).map(who))}`);
  const miscast = new Set<Person>();
  people.forEach((person, index) => {
    if (person.father !== '' && person.father === person.mother) {
      refuse(person, `has ${quoted(person.father)} as both father and mother`);
    }
    const [father, mother] = [people[pedigree.father[index]!], people[pedigree.mother[index]!]];
    if (father?.sex === SEX.female) miscast.add(father);
    if (mother?.sex === SEX.male) miscast.add(mother);
  });
  const [first] = miscast;
  if (!first) return;
  log.warn(
    `${file}: ${counted(miscast.size, 'parent is', 'parents are')} a female father or a male mother, such as ` +
      `${who(first)} on line ${lineOf(first)}; check the sex and parent columns`,
  );
}
