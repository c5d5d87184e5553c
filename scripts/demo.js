// Shows the main job and runs it on the example study.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

const STAGES = [
  'load --bfile examples/study',
  'filter --maf 0.05',
  'score --pheno examples/study.phe --covarname age pc1 --reg logistic',
  'search --order 1-2 --perm 100 --top 10',
  'report --summary',
];

console.log(`The example study has 500 cases, 500 controls and 200 SNPs. In it, rs51 and rs189 raise the risk
together, and neither does alone. This pipeline tests every SNP and every pair:

  ${STAGES.map((stage) => `gmdr ${stage}`).join(' |\n    ')}
`);

let input = 'ignore';
const endings = STAGES.map((stage) => {
  const output = stage === STAGES.at(-1) ? 'inherit' : 'pipe';
  const child = spawn(process.execPath, ['bin/gmdr.js', ...stage.split(' ')], {
    cwd: root,
    stdio: [input, output, 'inherit'],
  });
  // Only the next stage may hold the pipe open, or this one would not notice its failure.
  if (input !== 'ignore') input.destroy();
  input = child.stdout;
  return once(child, 'exit');
});

if ((await Promise.all(endings)).some(([status]) => status !== 0)) process.exit(1);

console.log(`
Each line is the best model of its order. \`test\` is its accuracy on people left out of training, where 0.5 is
chance; \`cvc\` counts the folds that chose it; and \`p_fwer\` is its p value, corrected for the whole search.`);
