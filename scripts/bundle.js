// Joins the command line and the search thread into a file each, and compiles them: finding, loading and compiling 300
// modules would take far longer than a small command does, above all on a cluster's network file system.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build } from 'esbuild';
import { bundleFiles, checksumOf } from '../dist/core/bundles.js';

const FOLDER = 'dist/bundle';
const PROGRAMS = { program: 'dist/program.js', worker: 'dist/search/worker.js' };
/** Packages of hundreds of files, which only figures need. Each is a bundle of its own. */
const APART = { plot: '@observablehq/plot', dom: 'linkedom' };
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

/** What every command or search thread loads. The rest stay in node_modules, and are loaded when needed. */
const isBundled = (name) => /^(@oclif\/core|@stdlib\/.*|split2)$/.test(name);

const OPTIONS = {
  outdir: FOLDER,
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  metafile: true,
  logLevel: 'warning',
  define: { 'import.meta.url': 'moduleUrl' },
};

const requireApart = {
  name: 'require apart',
  setup(bundler) {
    for (const [name, specifier] of Object.entries(APART)) {
      bundler.onResolve({ filter: new RegExp(`^${specifier}$`) }, () => ({ path: `./${name}.cjs`, external: true }));
    }
  },
};

/** The licence of each package whose code is in the bundle. */
function notices(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const texts = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|notice)/i.test(file))
      .map((file) => readFileSync(`${folder}/${file}`, 'utf8'));
    return [`${name} ${version} (${license})`, ...texts].join('\n\n');
  });
}

/** The bytecode of every function, where V8 would compile each only when it is first called. */
function bytecodeOf(path) {
  const source = readFileSync(path);
  setFlagsFromString('--no-lazy');
  const script = new Script(source.toString(), { filename: path });
  // Bytecode is stamped with the flags, which must be those of a normal start.
  setFlagsFromString('--lazy');
  const bytecode = script.createCachedData();
  return Buffer.concat([checksumOf(source, bytecode), bytecode]);
}

const builds = await Promise.all([
  build({
    ...OPTIONS,
    entryPoints: PROGRAMS,
    external: [...Object.keys(dependencies).filter((name) => !isBundled(name)), 'typescript'],
    plugins: [requireApart],
    // src/launch.ts calls this function. A script that comes from bytecode cannot use import().
    banner: { js: "(function (require, module, moduleUrl) {'use strict';" },
    footer: { js: '})' },
    supported: { 'dynamic-import': false },
  }),
  build({
    ...OPTIONS,
    entryPoints: { launch: 'dist/launch.js', ...APART },
    outExtension: { '.js': '.cjs' },
    // linkedom uses it only if it is there.
    external: ['canvas'],
    banner: { js: "'use strict'; const moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
  }),
]);
for (const { source, bytecode } of Object.keys(PROGRAMS).map(bundleFiles)) writeFileSync(bytecode, bytecodeOf(source));
writeFileSync(`${FOLDER}/LICENSES.txt`, notices(builds).join('\n\n----\n\n'));
