import { addressLimit } from '../core/machine.js';
import { capWebAssembly, isGuarded } from '../search/address-space.js';
import { startSpareThreads } from '../search/threads.js';
import type { ImportCommand } from './main.js';

const OWN_FLAGS = ['--help', '--version'];

/** Runs one command line. A search's threads boot while the rest of the program loads. */
export async function start(args: string[], importCommand: ImportCommand): Promise<never> {
  if (addressLimit() < Infinity) {
    const { followLauncher, relaunch } = await import('./relaunch.js');
    if (isGuarded()) return relaunch();
    followLauncher();
    capWebAssembly();
  }
  // Only in these places: further on, -h could exclude a SNP named h.
  if (args[0] === '-v') args[0] = '--version';
  const help = args[0]?.startsWith('-') ? 0 : 1;
  if (args[help] === '-h') args[help] = '--help';
  // A GMDR 1.0 command line starts with a flag.
  const argv = args[0]?.startsWith('-') && !OWN_FLAGS.includes(args[0]) ? ['run', ...args] : args;
  if (argv[0] === 'help') argv.splice(0, Infinity, ...argv.slice(1), '--help');
  if (argv[0] === 'search' || argv[0] === 'run') startSpareThreads();
  // Without these, oclif looks the user up, and fails for a container's UID that has no passwd entry.
  process.env.SHELL ??= 'sh';
  if (!process.env.HOME) process.env.HOME = '/';
  const { main } = await import('./main.js');
  return main(argv, OWN_FLAGS.includes(argv[0]!) ? undefined : argv[0], importCommand);
}
