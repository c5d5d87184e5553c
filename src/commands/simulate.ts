import { GmdrCommand } from '../cli/command.js';
import { emitDataset } from '../cli/emit-dataset.js';
import { simulateFlags, simulateOptions } from '../cli/flags/simulate.js';
import { outFlag } from '../cli/flags/values.js';
import { simulate } from '../stages/simulate.js';

export default class Simulate extends GmdrCommand {
  static override summary = 'Make up a study, with or without a planted interaction.';
  static override description =
    'Writes a dataset of unrelated people, nuclear families or both, to try the toolkit on or to estimate power. ' +
    'SNPs are named rs1, rs2, and so on, and are independent of each other. Each effect is the share of the ' +
    "trait's variance that it explains; a binary trait is that quantity cut at a threshold. The planted SNPs are " +
    'named on standard error.';
  static override examples = [
    'gmdr simulate --cases 500 --controls 500 --interaction 2 | gmdr score | gmdr search --order 2 --top 5 | gmdr report',
    'gmdr simulate --families 300 --children 1 --affected-children 1 --prevalence 0.1 --out trios.gmdr',
    'gmdr simulate --trait quantitative --fst 0.05 --gxe-effect 0.05 --pheno mixed.phe | gmdr export --bfile mixed',
  ];
  static override flags = { ...simulateFlags, ...outFlag };

  async run(): Promise<void> {
    const { flags } = await this.parse(Simulate);
    await emitDataset(flags.out, 'score', () => simulate(simulateOptions(flags), this.messages));
  }
}
