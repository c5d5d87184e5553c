import { fileURLToPath } from 'node:url';

/** A file of this package, by its path from the root. The bundles lie as deep in it as this module does. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

/** A bundle's source, and the bytecode that the build left if it ran on this very Node. */
export function bundleFiles(name: 'program' | 'worker'): { source: string; bytecode: string } {
  const stem = packageFile(`dist/bundle/${name}`);
  return { source: `${stem}.js`, bytecode: `${stem}-${process.version}-${process.platform}-${process.arch}.bytecode` };
}
