import { LIMITS } from '../core/limits.js';
import type { Log } from '../core/log.js';
import { openSource } from '../streams/input.js';
import type { Person } from '../study/people.js';
import { namesIn } from '../study/selection-terms.js';
import { type Line, lineError, overLimit, quoted, readDataLines } from './lines.js';
import { describeMatch, readPersonRows } from './person-rows.js';
import { openTable } from './table-rows.js';

/** A semicolon within a name belongs to it: VCFs join a variant's IDs that way. */
const NAME = /[^\s,;"“”][^\s"“”]*/g;
const R_HEADER = /^(""[,;])?"[^"]*"\s*$/;
const R_ROW_NAME = /^"\d+"[\s,;]+(?=[^\s,;])/;

/** The lines without the header and row numbers that R adds to a column, which could pass for family IDs. */
async function* listLines(lines: AsyncIterable<Line[]>): AsyncGenerator<Line[]> {
  let top: Line[] = [];
  let numbered: boolean | undefined;
  for await (let batch of lines) {
    if (numbered === undefined) {
      top = top.concat(batch);
      if (top.length < 2) continue;
      numbered = R_HEADER.test(top[0]!.text) && R_ROW_NAME.test(top[1]!.text);
      batch = top.splice(0).slice(Number(numbered));
    }
    yield numbered ? batch.map((line) => ({ ...line, text: line.text.replace(R_ROW_NAME, '') })) : batch;
  }
  yield top;
}

/**
 * SNP names, ranges or family IDs, any number to a line. Each comes once, with the first line it is on.
 * With `commas` kept, a word that may be several names or one is left for the data to decide.
 */
export async function readNameList(
  path: string,
  commas: 'split' | 'kept' = 'split',
): Promise<{ name: string; line: number }[]> {
  const source = await openSource(path);
  const lineOf = new Map<string, number>();
  for await (const lines of listLines(readDataLines(source))) {
    for (const { text, number } of lines) {
      const words = (text.match(NAME) ?? []).map(namesIn).filter((names) => names.length > 0);
      for (const name of commas === 'kept' ? words.map((names) => names.join()) : words.flat()) {
        if (!lineOf.has(name)) lineOf.set(name, number);
        if (lineOf.size > LIMITS.listNames) throw overLimit(source.name, number, LIMITS.listNames, 'names');
      }
    }
  }
  return Array.from(lineOf, ([name, line]) => ({ name, line }));
}

/** The indexes of the people that a file lists, one to a line. Columns after the IDs are ignored. */
export async function readPersonList(path: string, people: readonly Person[], log: Log): Promise<Set<number>> {
  const source = await openTable(path);
  const list = await readPersonRows(source, people, log);
  if (!list?.rows.length) {
    log.warn(`${source.name} lists nobody`);
    return new Set();
  }
  const short = list.rows.find((row) => row.cell(list.layout.iid) === '');
  if (short) {
    throw lineError(source.name, short.line, `${quoted(short.cells.join(' '))} lacks an IID; give one on every line`);
  }
  const { counts, doubt } = describeMatch(list, people);
  log.info(`${source.name}: ${counts}`);
  if (doubt) log.warn(`${source.name}: ${doubt}`);
  return new Set(list.owners.filter((owner) => owner !== undefined));
}
