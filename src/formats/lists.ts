import type { Log } from '../core/log.js';
import { countedPeople } from '../core/wording.js';
import { openSource } from '../streams/input.js';
import { type Person, personKey } from '../study/people.js';
import { readDataLines, splitWords } from './lines.js';

/** SNP names, ranges or family IDs, any number to a line. */
export async function readNameList(path: string): Promise<{ name: string; line: number }[]> {
  const names = [];
  for await (const lines of readDataLines(await openSource(path))) {
    for (const { text, number } of lines)
      for (const name of text.trim().split(/\s+/)) names.push({ name, line: number });
  }
  return names;
}

/** The indexes of the people that a file lists, one to a line. */
export async function readPersonList(path: string, people: readonly Person[], log: Log): Promise<Set<number>> {
  const indexOf = new Map(people.map(({ fid, iid }, index) => [personKey(fid, iid), index]));
  const listed = new Set<number>();
  for await (const lines of readDataLines(await openSource(path))) {
    for (const { text } of lines) {
      const index = indexOf.get(splitWords(text, 2).join('\t'));
      if (index !== undefined) listed.add(index);
    }
  }
  log.info(`${path}: ${countedPeople(listed.size)} matched`);
  return listed;
}
