import { type Person, personKey } from './people.js';

export const NONE = -1;

/** Who is related to whom. Every array has one entry a person. */
export interface Pedigree {
  /** The parent's index, or NONE when the parent is not in the file. */
  father: Int32Array;
  mother: Int32Array;
  /** Offspring of the same two parents share a number; founders have NONE. */
  sibship: Int32Array;
  /** People connected by parent or sib links share a number; the unrelated have NONE. */
  family: Int32Array;
}

export function buildPedigree(people: readonly Person[]): Pedigree {
  const blank = (): Int32Array => new Int32Array(people.length).fill(NONE);
  const pedigree = { father: blank(), mother: blank(), sibship: blank(), family: blank() };
  if (people.some((person) => person.father !== '' || person.mother !== '')) {
    findParents(people, pedigree);
    findSibships(people, pedigree);
    findFamilies(pedigree);
  }
  return pedigree;
}

function findParents(people: readonly Person[], { father, mother }: Pedigree): void {
  const indexOf = new Map(people.map((person, index) => [personKey(person.fid, person.iid), index]));
  people.forEach((person, index) => {
    if (person.father !== '') father[index] = indexOf.get(personKey(person.fid, person.father)) ?? NONE;
    if (person.mother !== '') mother[index] = indexOf.get(personKey(person.fid, person.mother)) ?? NONE;
  });
}

function findSibships(people: readonly Person[], { father, mother, sibship }: Pedigree): void {
  const firstChildOf = new Map<string, number>();
  people.forEach((person, index) => {
    if (father[index] !== NONE || mother[index] !== NONE) sibship[index] = index;
    // With one parent unnamed, two children may be half-sibs, so each stays a sibship of one.
    if (person.father === '' || person.mother === '') return;
    const parents = `${person.fid}\t${person.father}\t${person.mother}`;
    const first = firstChildOf.get(parents);
    if (first === undefined) firstChildOf.set(parents, index);
    else sibship[index] = sibship[first] = first;
  });
}

function findFamilies({ father, mother, sibship, family }: Pedigree): void {
  const rootOf = (person: number): number => {
    if (family[person] === NONE) family[person] = person;
    while (family[person] !== person) person = family[person] = family[family[person]!]!;
    return person;
  };
  sibship.forEach((firstSib, child) => {
    for (const relative of [firstSib, father[child]!, mother[child]!]) {
      if (relative === NONE) continue;
      const root = rootOf(relative);
      family[rootOf(child)] = root;
    }
  });
  family.forEach((link, person) => {
    if (link !== NONE) family[person] = rootOf(person);
  });
}
