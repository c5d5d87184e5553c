import { readFile } from 'node:fs/promises';
import { packageFile } from '../../core/package-files.js';

export { backEndName } from './screens/back-end.js';

// Node has WebAssembly, but its types come only with the DOM's.
declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<KernelModule>;
  Instance: new (module: KernelModule, imports: object) => { exports: KernelExports };
};

/** Compiled once, and posted to every worker. */
export type KernelModule = object;
/** A place in the kernel's memory, which only a Region can give. */
export type Address = number & { readonly address: unique symbol };

/** The places in a model's measures. Each fold's train and test follow, from `FIRST_FOLD` on. */
export const MEASURE = { n: 0, train: 1, test: 2, vc: 3, vx: 4, vt: 5 } as const;
export const FIRST_FOLD = 6;

/** The functions that assembly/index.ts exports, each described where it is written. */
export interface KernelExports {
  memory: { buffer: ArrayBuffer };
  reserve(count: number, size: number): Address;
  setUp(study: Address): void;

  setPrefix(variables: Address, length: number): void;
  evaluate(variable: number): void;
  explainVariance(variable: number): void;
  labelOf(sum: number, size: number): number;
  useTrial(pairs: Address, sources: Address): void;
  testTrial(variable: number): number;
  sumCells(variable: number, onTrial: boolean, sums: Address, room: number, levels: Address): number;
  usePermuted(rows: Address, rowBytes: number, lanes: number): void;
  evaluatePermuted(variable: number, tests: Address): void;

  useStem(settings: Address, scores: Address, variables: Address, length: number): void;
  /** Returns the number of words written. */
  writeLists(target: Address, first: number, firstPlane: number, second: number, secondPlane: number): number;
  listMissing(variable: number, list: Address): number;
  loadTile(
    settings: Address,
    variables: Address,
    scores: Address,
    staged: Address,
    banks: Address,
    doses: Address,
  ): void;
  doseOf(variable: number): number;
  runProgram(...arrays: Address[]): number;
}

export async function compileKernel(): Promise<KernelModule> {
  return WebAssembly.compile(await readFile(packageFile('dist/search/kernel/kernel.wasm')));
}

export function instantiate(module: KernelModule, fetchSnp: (snp: number, target: Address) => void): KernelExports {
  return new WebAssembly.Instance(module, { host: { fetchSnp } }).exports;
}
