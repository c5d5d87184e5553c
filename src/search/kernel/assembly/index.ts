// What the WebAssembly module exports. ../module.ts declares the same for TypeScript.
export { labelOf } from './exact/accuracy';
export { evaluate, explainVariance } from './exact/observed';
export { setPrefix } from './exact/partition';
export { evaluatePermuted, usePermuted } from './exact/permuted';
export { sumCells, testTrial, useTrial } from './exact/trial';
export { reserve } from './memory';
export { listMissing, useStem, writeLists } from './plan/lists';
export { loadTile } from './plan/tile';
export { runProgram } from './screen/run';
export { setUp } from './set-up';
export { doseOf } from './variables';
