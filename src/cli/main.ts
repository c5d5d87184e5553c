import { type Command, Config, settings } from '@oclif/core';
import { UsageError } from '../core/errors.js';
import { packageFile } from '../core/package-files.js';
import { STDOUT, writeOutput } from '../streams/output.js';
import { reportFailure } from './failure.js';
import { helpText } from './help.js';
import { didYouMean } from './suggest.js';

export type ImportCommand = (name: string) => Promise<{ default: Command.Class }>;

/** Runs a command, or gmdr's own flags, and ends the process with the exit status. */
export async function main(argv: string[], command: string | undefined, importCommand: ImportCommand): Promise<never> {
  let prefix = 'gmdr';
  let status = 0;
  // Losing the reader of stderr must not stop the work.
  process.stderr.on('error', () => undefined);
  try {
    settings.enableAutoTranspile = false;
    const config = await Config.load({ root: packageFile('.'), userPlugins: false, devPlugins: false });
    if (command !== undefined) {
      if (!config.commandIDs.includes(command)) {
        const advice = await didYouMean(command, config.commandIDs);
        throw new UsageError(`there is no command "${command}"; ${advice ?? 'see `gmdr --help`'}`);
      }
      prefix = `gmdr ${command}`;
    }
    if (argv[0] === '--version') await writeOutput(STDOUT, [`${config.userAgent}\n`]);
    else if (command === undefined || argv.includes('--help'))
      await writeOutput(STDOUT, [await helpText(config, argv)]);
    else await Object.assign((await importCommand(command)).default, { id: command }).run(argv.slice(1), config);
  } catch (error) {
    status = reportFailure(prefix, error);
  }
  await Promise.all([process.stdout, process.stderr].map(flushed));
  // Workers and unread input would otherwise keep a failed or abandoned command alive.
  process.exit(status);
}

function flushed(stream: NodeJS.WriteStream): Promise<unknown> {
  return stream.writableLength === 0 || stream.destroyed
    ? Promise.resolve()
    : new Promise((resolve) => stream.write('', resolve));
}
