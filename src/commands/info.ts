import { Flags } from '@oclif/core';
import { GmdrCommand, inputArgument } from '../cli/command.js';
import { outFlag } from '../cli/flags/values.js';
import { printable } from '../cli/terminal-log.js';
import { formatInfo, info } from '../stages/info.js';
import { writeOutput } from '../streams/output.js';

export default class Info extends GmdrCommand {
  static override summary = 'Verify a stream and say what it holds.';
  static override description =
    'Reads a dataset or results to the end, checking every checksum, and prints its kind, format version, counts ' +
    'and the commands that made it.';
  static override examples = ['gmdr load --bfile study | gmdr info', 'gmdr load --bfile study | gmdr info --json'];
  static override args = inputArgument('Any .gmdr stream');
  static override flags = { json: Flags.boolean({ summary: 'Print JSON.' }), ...outFlag };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Info);
    const stream = await info(await this.openInput(args.input));
    await writeOutput(flags.out, [flags.json ? `${JSON.stringify(stream, null, 2)}\n` : printable(formatInfo(stream))]);
  }
}
