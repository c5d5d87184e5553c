// Writes the man pages and shell completions again, from the built commands and from docs/format.md.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { FOLDERS, generatedFiles, inRoot } from './manual/files.js';

const files = generatedFiles();
for (const folder of FOLDERS) {
  rmSync(inRoot(folder), { recursive: true, force: true });
  mkdirSync(inRoot(folder));
}
for (const [path, text] of files) writeFileSync(inRoot(path), text);
