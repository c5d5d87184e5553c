// Drives the built binary the way a user does: through a shell, in a scratch folder.
import { spawn } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const FIXTURES = join(ROOT, 'fixtures');

const base = mkdtempSync(join(tmpdir(), 'gmdr-test-'));
process.on('exit', () => rmSync(base, { recursive: true, force: true }));
mkdirSync(join(base, 'bin'));
symlinkSync(join(ROOT, 'bin/gmdr.js'), join(base, 'bin/gmdr'));

/** The environment with `gmdr` on its PATH. */
export const ENV = { ...process.env, PATH: join(base, 'bin') + delimiter + process.env.PATH };
// Node 20 parses all its certificates at each start when this is set, which takes a third of a small command's time.
delete ENV.NODE_EXTRA_CA_CERTS;
// A second thread adds a quarter to a small search's CPU time, so a quick run starts one only where a test asks.
if (!ENV.GMDR_TEST_DEPTH) ENV.NCPUS = '1';

/** A new folder holding copies of the named folders' files from fixtures/. */
export function scratch(...fixtures) {
  const folder = mkdtempSync(join(base, 'scratch-'));
  for (const name of fixtures) cpSync(join(FIXTURES, name), folder, { recursive: true });
  return folder;
}

/** Runs a bash command line, without pipefail. Resolves to { status, signal, stdout, stderr, bytes }. */
export function sh(command, cwd, env = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn('bash', ['-c', command], { cwd, env: { ...ENV, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
    const [out, err] = [[], []];
    child.stdout.on('data', (chunk) => out.push(chunk));
    child.stderr.on('data', (chunk) => err.push(chunk));
    child.on('error', reject).on('close', (status, signal) => {
      const bytes = Buffer.concat(out);
      resolve({ status, signal, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() });
    });
  });
}

/** Like sh, but every command of the line must succeed. */
export async function succeeds(command, cwd, env) {
  const result = await sh(`set -eo pipefail; ${command}`, cwd, env);
  expect(result.status, `${command}\n${result.stderr}`).to.equal(0);
  return result;
}

/** Like sh, but the line must end with this status and an error of ours that matches. */
export async function fails(command, cwd, status, message) {
  const result = await sh(command, cwd);
  expect(result.stderr, command).to.match(message);
  expect(result.stderr).not.to.match(/\n\s+at |bug in gmdr/);
  expect(result.status, result.stderr).to.equal(status);
  return result;
}

/** TSV text as one object a row. Numbers become numbers, and NA becomes NaN. */
export function parseTsv(text) {
  const [names, ...rows] = text
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  const value = (field) => (field === 'NA' ? NaN : field === '' || Number.isNaN(Number(field)) ? field : Number(field));
  return rows.map((fields) => Object.fromEntries(names.map((name, index) => [name, value(fields[index])])));
}

/** Makes a command believe that its stdin or stdout is a terminal. */
export const onTerminal = (stream) =>
  `NODE_OPTIONS='--import=data:text/javascript,process.${stream}.isTTY=true;process.${stream}.getWindowSize=()=>[80,24]'`;
