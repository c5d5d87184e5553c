// Starts the command line, or a search thread, from its bundle. Node 20 has no compile cache of its own.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { isMainThread } from 'node:worker_threads';
import { bundleFiles } from './core/package-files.js';

/** A bundle is one function. */
type Bundle = (require: NodeJS.Require, module: { exports: object }, moduleUrl: string) => void;

const { source, bytecode } = bundleFiles(isMainThread ? 'program' : 'worker');
// Under other V8 flags than the build's, V8 ignores the bytecode and compiles the source.
const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
const bundle = new Script(readFileSync(source, 'utf8'), { filename: source, cachedData }).runInThisContext() as Bundle;
bundle(createRequire(source), { exports: {} }, pathToFileURL(source).href);
