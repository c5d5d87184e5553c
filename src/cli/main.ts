import { Config, run, settings } from '@oclif/core';
import { UsageError } from '../core/errors.js';
import { packageFile } from '../core/package-files.js';
import { reportFailure } from './failure.js';
import { didYouMean } from './suggest.js';

const OWN_FLAGS = ['--help', '--version'];

/** Runs one command line and ends the process with its exit status. */
export async function main(args: string[]): Promise<never> {
  // A GMDR 1.0 command line starts with a flag.
  const argv = args[0]?.startsWith('-') && !OWN_FLAGS.includes(args[0]) ? ['run', ...args] : args;
  if (argv[0] === 'help') argv.splice(0, Infinity, ...argv.slice(1), '--help');
  let prefix = 'gmdr';
  let status = 0;
  // Losing the reader of stderr must not stop the work.
  process.stderr.on('error', () => undefined);
  try {
    settings.enableAutoTranspile = false;
    const config = await Config.load({ root: packageFile('.'), userPlugins: false, devPlugins: false });
    const [command] = argv;
    if (command !== undefined && !OWN_FLAGS.includes(command)) {
      if (!config.commandIDs.includes(command)) {
        const advice = await didYouMean(command, config.commandIDs);
        throw new UsageError(`there is no command "${command}"; ${advice ?? 'see `gmdr --help`'}`);
      }
      prefix = `gmdr ${command}`;
    }
    await run(argv, config);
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
