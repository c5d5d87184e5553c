import { fileURLToPath } from 'node:url';

/** A file of this package, by its path from the root. The bundles lie as deep in it as this module does. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}
