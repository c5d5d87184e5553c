import { DataError, UsageError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { countedPeople, listed } from '../core/wording.js';
import { writePlink } from '../formats/plink-writer.js';
import { spreadsheetSafe } from '../report/names.js';
import { peopleTsv } from '../report/people-tsv.js';
import type { Dataset } from '../streams/dataset.js';
import { readStatus } from './score/status.js';

/** Writes ROOT.bed, ROOT.bim and ROOT.fam, with the people that filters left and the status coded as PLINK codes it. */
export async function exportPlink({ header, blocks }: Dataset, root: string, log: Log): Promise<void> {
  if (root === '' || root === '-' || root.endsWith('/')) {
    throw new UsageError(`--bfile takes the start of three file names, such as out/study, not "${root}"`);
  }
  const { people, scoring } = header;
  await writePlink(root, { people, trait: readStatus(people, {}, log).values, blocks }, log);
  if (!scoring) return;
  const factors = scoring.factors.map(({ name }) => name);
  log.info(`the files hold no scores${factors.length > 0 ? ` and no factors (${listed(factors)})` : ''}; see --scores`);
}

/** TSV with FID, IID and score for each real person of the analysis sample. */
export async function* exportScores({ header, blocks }: Dataset, log: Log): AsyncGenerator<string> {
  const { people, scoring } = header;
  if (!scoring) throw new DataError('the dataset has no scores yet; pass it through `gmdr score` first');
  // An earlier stage may still fail, and only the end of its stream tells.
  const unread = blocks[Symbol.asyncIterator]();
  while (!(await unread.next()).done);
  const members = Array.from(scoring.members, (person) => people[person]!);
  const guarded = members.filter(({ fid, iid }) => [fid, iid].some((id) => spreadsheetSafe(id) !== id));
  if (guarded.length > 0) {
    const examples = listed(guarded.map(({ fid, iid }) => `${fid} ${iid}`));
    log.warn(`guarded the IDs of ${countedPeople(guarded.length)} that a spreadsheet would run or split: ${examples}`);
  }
  yield* peopleTsv(members, { score: scoring.scores });
}
