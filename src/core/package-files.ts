import { fileURLToPath } from 'node:url';

/** A file of this package, by its path from the root. The same code runs from dist/ and from its bundle. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(path, import.meta.resolve('#package')));
}
