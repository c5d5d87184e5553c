// Starts the command line, or a search thread, from its bundle. Node 20 has no compile cache of its own.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { workerData } from 'node:worker_threads';
import { bundleFiles, CHECKSUM_BYTES, checksumOf, SEARCH_THREAD } from './core/bundles.js';

/** A bundle is one function. */
type Bundle = (require: NodeJS.Require, module: { exports: object }, moduleUrl: string) => void;

const files = bundleFiles(workerData === SEARCH_THREAD ? 'worker' : 'program');
const source = readFileSync(files.source);
const saved = existsSync(files.bytecode) ? readFileSync(files.bytecode) : Buffer.alloc(0);
const [checksum, bytecode] = [saved.subarray(0, CHECKSUM_BYTES), saved.subarray(CHECKSUM_BYTES)];
// V8 checks its own version and flags, but would run bytecode that is damaged, or of another source.
const cachedData = checksum.equals(checksumOf(source, bytecode)) ? bytecode : undefined;
const bundle = new Script(source.toString(), { filename: files.source, cachedData }).runInThisContext() as Bundle;
bundle(createRequire(files.source), { exports: {} }, pathToFileURL(files.source).href);
