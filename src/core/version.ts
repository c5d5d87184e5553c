import { readFileSync } from 'node:fs';
import { packageFile } from './package-files.js';

/** The one release whose results do not record it. */
export const UNRECORDED = '2.0.0';

export function gmdrVersion(): string {
  return (JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string }).version;
}

/** What results record when their parts record these. */
export function joinVersions(recorded: readonly (string | undefined)[]): string | undefined {
  if (recorded.every((versions) => versions === undefined)) return undefined;
  return [...new Set(recorded.flatMap((versions = UNRECORDED) => versions.split(', ')))].sort().join(', ');
}
