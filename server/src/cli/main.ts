import { version } from '../../../package.json';
import { InputError } from '../base/errors';
import { printable } from '../report/plain-text';
import { check } from './check';
import { EXIT } from './exit-codes';

async function run([command, ...paths]: readonly string[]): Promise<void> {
  // Setting up every command and its help adds a twentieth to a small check, so one with no options skips it.
  const isPlainCheck =
    command === 'check' && paths.length > 0 && !paths.some((each) => each.startsWith('-'));
  if (isPlainCheck) process.exitCode = await check(paths, { version });
  else await (await import('./program')).runProgram();
}

/** The launcher calls this. The language server's workers load this code too, and do not. */
export function main(): void {
  // Once all is done. An ordinary exit frees the heap page by page, which a small check would notice.
  process.once('beforeExit', () => process.exit());

  run(process.argv.slice(2)).catch((error: unknown) => {
    process.exitCode = EXIT.couldNotRun;
    if (error instanceof InputError) console.error(`sharpe-lens: ${printable(error.message)}`);
    else console.error('sharpe-lens: internal error.', error);
  });
}
