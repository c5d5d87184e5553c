import { GmdrCommand } from '../cli/command.js';
import { emitDataset } from '../cli/emit-dataset.js';
import { loadFlags, loadOptions } from '../cli/flags/load.js';
import { outFlag } from '../cli/flags/values.js';
import { load } from '../stages/load.js';

export default class Load extends GmdrCommand {
  static override summary = 'Read genotype files into a dataset.';
  static override description =
    'Reads PLINK or PLINK 2 files, a VCF, a HapMap file or a table, checks them, and writes the dataset that the ' +
    'other commands read. Text files may be compressed with gzip.';
  static override examples = [
    'gmdr load --bfile study --out study.gmdr',
    'gmdr load --bed study.bed --bim study.bim --fam study.fam | gmdr info',
    'gmdr load --table study.xlsx --class Group --out study.gmdr',
  ];
  static override flags = { ...loadFlags, ...outFlag };

  async run(): Promise<void> {
    const { flags } = await this.parse(Load);
    const options = loadOptions(flags);
    const parsesText = (options.bfile ?? options.bed ?? options.pfile ?? options.pgen) === undefined;
    await emitDataset(flags.out, 'score', () => load(options, this.messages), { parsesText });
  }
}
