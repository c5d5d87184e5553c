import { Flags } from '@oclif/core';
import { GmdrCommand, inputArgument } from '../cli/command.js';
import { outFlag } from '../cli/flags/values.js';
import { checkNotLoadedFrom, checkTextName } from '../cli/output-checks.js';
import { UsageError } from '../core/errors.js';
import { exportPlink, exportScores } from '../stages/export.js';
import { readDataset } from '../streams/dataset-codec.js';
import { STDOUT, writeOutput } from '../streams/output.js';

export default class Export extends GmdrCommand {
  static override summary = 'Write a dataset as PLINK files, or its scores as a table.';
  static override description =
    "Takes any stage's work back to PLINK or R. PLINK files leave out the people that a filter removed, code the " +
    'status as 2 = affected, 1 = unaffected and -9 = missing, and have _ for any space or leading # in a name. The table of ' +
    'scores has a line for each real person of the analysis sample.';
  static override examples = [
    'gmdr load --bfile study | gmdr filter --chr 2 --maf 0.1 | gmdr export --bfile common',
    'gmdr load --bfile study | gmdr score --pheno study.phe --covarname age pc1 | gmdr export --scores --out scores.tsv',
  ];
  static override args = inputArgument('A dataset');
  static override flags = {
    bfile: Flags.string({
      summary: 'Write ROOT.bed, ROOT.bim and ROOT.fam, which appear whole or not at all.',
      helpValue: 'ROOT',
    }),
    scores: Flags.boolean({ summary: 'Write TSV with the columns FID, IID and score.' }),
    ...outFlag,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Export);
    if (flags.scores ? flags.bfile !== undefined : flags.bfile === undefined) {
      throw new UsageError('give either --bfile ROOT or --scores');
    }
    if (!flags.scores && flags.out !== STDOUT) throw new UsageError('--bfile names its own files; leave out --out');
    checkTextName(flags.out, '.tsv');
    const dataset = await readDataset(await this.openInput(args.input));
    if (flags.bfile === undefined) return writeOutput(flags.out, exportScores(dataset, this.messages));
    checkNotLoadedFrom(flags.bfile, dataset.header.history);
    await exportPlink(dataset, flags.bfile, this.messages);
  }
}
