import { existsSync } from 'node:fs';
import { mkdir, readFile, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { DataError, explainFailure } from '../core/errors.js';
import { writeOutput } from '../streams/output.js';
import { PRODUCTS, SCRIPTS, SIGNATURE } from './job-scripts.js';

/** Where a dataset that came through a pipe is kept for the jobs. */
export const SAVED_DATASET = 'dataset.gmdr';

/** Makes the folder and returns its real path. Refuses one where the jobs would replace files that are not theirs. */
export async function claimFolder(folder: string): Promise<string> {
  const settings = await readFile(join(folder, SCRIPTS.settings), 'utf8').catch(() => '');
  const names = [...Object.values(SCRIPTS), ...Object.values(PRODUCTS), SAVED_DATASET];
  const taken = names.map((name) => join(folder, name)).find(existsSync);
  if (taken !== undefined && !settings.includes(SIGNATURE)) {
    throw new DataError(`the jobs would replace ${taken}, which \`gmdr jobs\` did not write; choose another --dir`);
  }
  if ((await stat(folder).catch(() => undefined))?.isDirectory() === false) {
    throw new DataError(`${folder} is a file; --dir takes a directory`);
  }
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw explainFailure(error, `make ${folder}`);
  });
  return realpath(folder);
}

export async function writeScripts(folder: string, scripts: Record<string, string>): Promise<void> {
  for (const [name, text] of Object.entries(scripts)) await writeOutput(join(folder, name), [text]);
}
