import { UsageError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { countedPeople } from '../core/wording.js';
import { readBed } from '../formats/bed.js';
import { readFam } from '../formats/fam.js';
import type { Dataset } from '../streams/dataset.js';
import { withStep } from '../streams/history.js';

export interface LoadOptions {
  bfile?: string;
  bed?: string;
  bim?: string;
  fam?: string;
}

export async function load(options: LoadOptions, log: Log): Promise<Dataset> {
  const path = (kind: 'bed' | 'bim' | 'fam'): string => {
    const given = options[kind] ?? (options.bfile === undefined ? undefined : `${options.bfile}.${kind}`);
    if (given === undefined) throw new UsageError(`name the genotypes with --bfile or --${kind}`);
    return given;
  };
  const people = await readFam(path('fam'));
  log.info(countedPeople(people.length));
  const header = { history: withStep([], 'load', options), people, groups: [] };
  return { header, blocks: readBed(path('bed'), path('bim'), people.length) };
}
