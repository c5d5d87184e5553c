import { GmdrCommand, inputArgument } from '../cli/command.js';
import { emitDataset } from '../cli/emit-dataset.js';
import { scoreFlags, scoreOptions } from '../cli/flags/score.js';
import { outFlag } from '../cli/flags/values.js';
import { score } from '../stages/score.js';
import { readDataset } from '../streams/dataset-codec.js';

export default class Score extends GmdrCommand {
  static override summary = 'Choose the analysis sample and give each person a score.';
  static override description =
    'The design decides who is analysed. A score is the trait minus what the covariates predict; the trait is ' +
    'column 6 of the fam or ped file unless a column of a phenotype file is named. Scoring a scored dataset ' +
    'replaces its scores.';
  static override examples = [
    'gmdr load --bfile study | gmdr score --out scored.gmdr',
    'gmdr load --bfile study | gmdr score --pheno study.phe --covarname age pc1 --reg logistic --out scored.gmdr',
    'gmdr load --bfile study | gmdr score --pheno study.phe --responsename bmi --factor smoking --out scored.gmdr',
    'gmdr load --bfile study | gmdr score --condition rs1 --out scored.gmdr',
  ];
  static override args = inputArgument('A dataset');
  static override flags = { ...scoreFlags, ...outFlag };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Score);
    const source = await this.openInput(args.input);
    await emitDataset(flags.out, 'search', async () =>
      score(await readDataset(source), scoreOptions(flags), this.messages),
    );
  }
}
