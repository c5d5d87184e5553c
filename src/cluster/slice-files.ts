import { fstatSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { DataError, explainFailure } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { FrameReader } from '../streams/container.js';
import { openSource, type Source, STDIN } from '../streams/input.js';
import { isComplete } from '../streams/ranking.js';
import { decodeResults } from '../streams/results-codec.js';

export async function isDirectory(path: string): Promise<boolean> {
  return path !== STDIN && (await stat(path).catch(() => undefined))?.isDirectory() === true;
}

/**
 * The slices among a directory's *.gmdr files. The dataset and an earlier merge often lie beside them: those are left
 * out, aloud. Hidden files are the drafts of searches that are running or were killed.
 */
export async function slicesIn(directory: string, log: Log): Promise<Source[]> {
  const names = await readdir(directory).catch((error: unknown) => {
    throw explainFailure(error, `read ${directory}`);
  });
  const found: Record<Contents, Source[]> = { dataset: [], whole: [], slice: [] };
  for (const name of names.filter((each) => each.endsWith('.gmdr') && !each.startsWith('.')).sort()) {
    const source = await openSource(join(directory, name));
    if (!(await isStandardOutput(source.name))) found[await contentsOf(source)].push(source);
  }
  for (const { name } of found.dataset) log.info(`left out ${name}: it is a dataset`);
  if (found.slice.length === 0) {
    if (found.whole.length > 0) return found.whole;
    throw new DataError(`${directory} holds no results named *.gmdr; check the path, and that the searches have ended`);
  }
  for (const { name } of found.whole) log.warn(`left out ${name}: it holds a whole search, not a slice`);
  return found.slice;
}

type Contents = 'dataset' | 'whole' | 'slice';

async function contentsOf(source: Source): Promise<Contents> {
  if (!source.rereadable) return 'slice';
  const frames = await FrameReader.open(source);
  try {
    if (frames.kind === 'dataset') return 'dataset';
    return isComplete((await decodeResults(frames)).header.coverage) ? 'whole' : 'slice';
  } finally {
    await frames.close();
  }
}

/** In `gmdr merge . > all.gmdr`, the shell makes the file before the directory is read. */
async function isStandardOutput(path: string): Promise<boolean> {
  const [file, output] = [await stat(path), fstatSync(1)];
  return file.dev === output.dev && file.ino === output.ino;
}
