// The entry point of the command line's bundle. oclif would import a command from its file, outside the bundle.
import type { ImportCommand } from './cli/main.js';
import { start } from './cli/start.js';

void start(process.argv.slice(2), (name) => import(`./commands/${name}.js`) as ReturnType<ImportCommand>);
