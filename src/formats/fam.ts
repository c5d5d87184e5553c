import { DataError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { counted } from '../core/wording.js';
import { openSource } from '../streams/input.js';
import { type Person, personKey, SEX, type Sex } from '../study/people.js';
import { type Line, lineError, overLimit, quoted, readDataLines, splitWords } from './lines.js';

export const PERSON_FIELDS = 6;
const SEX_CODES = new Map<string, Sex>([
  ['1', SEX.male],
  ['2', SEX.female],
]);

/** The people of a fam or ped file, gathered line by line. */
export class Roster {
  readonly people: Person[] = [];
  private readonly lineOf = new Map<string, number>();

  constructor(private readonly file: string) {}

  add({ text, number }: Line): void {
    const fields = splitWords(text, PERSON_FIELDS);
    if (fields.length < PERSON_FIELDS) {
      const found = `${quoted(text)} has ${counted(fields.length, 'field')}`;
      throw lineError(this.file, number, `${found}; give FID, IID, father, mother, sex and status`);
    }
    const [fid, iid, father, mother, sex, status] = fields as [string, string, string, string, string, string];
    const earlier = this.lineOf.get(personKey(fid, iid));
    if (earlier !== undefined) {
      const problem = `${quoted(`${fid} ${iid}`)} is on line ${earlier} too; give each person their own FID and IID`;
      throw lineError(this.file, number, problem);
    }
    if (this.people.length === LIMITS.people) throw overLimit(this.file, number, LIMITS.people, 'people');
    this.lineOf.set(personKey(fid, iid), number);
    const parent = (id: string): string => (id === '0' ? '' : id);
    this.people.push({
      fid,
      iid,
      father: parent(father),
      mother: parent(mother),
      sex: SEX_CODES.get(sex) ?? SEX.unknown,
      status,
      removed: false,
    });
  }

  finish(): Person[] {
    if (this.people.length === 0) throw new DataError(`${this.file} holds no people; is this the right file?`);
    return this.people;
  }
}

export async function readFam(path: string): Promise<Person[]> {
  const source = await openSource(path);
  const roster = new Roster(source.name);
  for await (const lines of readDataLines(source)) for (const line of lines) roster.add(line);
  return roster.finish();
}
