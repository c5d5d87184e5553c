import { Args, Flags } from '@oclif/core';
import { GmdrCommand } from '../cli/command.js';
import { emitResults } from '../cli/emit-results.js';
import { outFlag } from '../cli/flags/values.js';
import { isDirectory, slicesIn } from '../cluster/slice-files.js';
import { merge } from '../stages/merge.js';
import { type Source, STDIN } from '../streams/input.js';

const SLICES =
  'gmdr load --bfile study | gmdr score --out scored.gmdr && mkdir -p slices && ' +
  'for i in 1 2; do gmdr search scored.gmdr --order 2 --slice $i/2 --out slices/$i.gmdr; done';

export default class Merge extends GmdrCommand {
  static override summary = 'Join the slices of a search.';
  static override description =
    'Gives exactly the results of the unsliced search. Slices may come in any order: as files, as directories of ' +
    '*.gmdr files, or end to end on standard input. A slice that is missing, repeated, overlapping, cut short, or ' +
    'made from other data or settings is refused.';
  static override examples = [
    `${SLICES} && gmdr merge slices | gmdr report --summary`,
    `${SLICES} && gmdr merge --partial slices/1.gmdr --out so-far.gmdr && gmdr merge so-far.gmdr slices/2.gmdr --out all.gmdr`,
  ];
  static override strict = false;
  static override args = {
    slices: Args.string({ description: 'Results, or directories of them; - is standard input', ignoreStdin: true }),
  };
  static override flags = {
    partial: Flags.boolean({ summary: 'Accept gaps. The output is marked incomplete, and can be merged again.' }),
    ...outFlag,
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Merge);
    const sources: Source[][] = [];
    for (const path of argv.length > 0 ? (argv as string[]) : [STDIN]) {
      sources.push((await isDirectory(path)) ? await slicesIn(path, this.messages) : [await this.openInput(path)]);
    }
    await emitResults(flags.out, this.messages, () => merge(sources.flat(), { partial: flags.partial }, this.messages));
  }
}
