import { Command, CommanderError, Option } from 'commander';
import { version } from '../../../package.json';
import { check } from './check';
import { EXIT } from './exit-codes';
import { addHistoryCommands } from './history/commands';
import { outputStream, print } from './print';

const EXAMPLES = `
Examples:
  sharpe-lens check results/sweep.csv      Is this sweep's winner luck?
  sharpe-lens check . --format github      Every result file and test, annotated
  sharpe-lens explain results/sweep.csv    How was this file read?
  sharpe-lens eval 'best(load("sweep.csv"), trials: 500)'
  sharpe-lens report sweep.csv --out report.html
  sharpe-lens watch results                Count every rerun as a trial

Exit codes:
  0  nothing was found
  1  a warning, an error or a failed test was found
  2  it could not run: bad usage, a missing or unreadable file, a limit passed,
     or an expression that fails

Settings are read from the sharpe-lens.json nearest to each file.`;

const formatOption = (...choices: string[]) =>
  new Option('-f, --format <format>', 'how to print it').choices(choices).default('text');

const program = new Command('sharpe-lens')
  .description("Tells you how much of a backtest's Sharpe ratio is luck.")
  .version(version)
  .addHelpText('after', EXAMPLES)
  .showHelpAfterError('Run sharpe-lens --help for usage.')
  .exitOverride()
  .configureOutput({ writeOut: print })
  .hook('preAction', (_, command) => {
    // `check` prints once, and can often do without the stream.
    if (command.name() !== 'check') outputStream();
  });

// Each other command loads its own code, so that none pays for the others' start-up.
program
  .command('check')
  .summary('check result files and run .sharpe tests')
  .description(
    'Checks result files and runs .sharpe tests. Runs in many files are judged together, as one study. Folders are searched, leaving out hidden folders, node_modules and what .gitignore lists.',
  )
  .argument('<path...>', 'files and folders')
  .addOption(formatOption('text', 'json', 'github', 'sarif', 'junit'))
  .option('--no-ignore', 'search what .gitignore lists too')
  .option('--no-history', 'leave out the recorded runs of each file')
  .action(async (paths, options) => {
    process.exitCode = await check(paths, { ...options, version });
  });

program
  .command('explain')
  .summary('show how a result file is read, and why')
  .description(
    "Prints how a result file is read: what its rows are, each column's role, and the evidence for that reading and against the others.",
  )
  .argument('<file>', 'a result file')
  .addOption(formatOption('text', 'json'))
  .action(async (file, { format }) => {
    process.exitCode = await (await import('./explain')).explain(file, format);
  });

program
  .command('eval')
  .summary('print the value of one expression')
  .description(
    'Prints the value of one expression of the test language. Paths are relative to the current folder.',
  )
  .argument('<expression>', 'for example \'sharpe(load("returns.csv"))\'')
  .addOption(formatOption('text', 'json'))
  .action(async (expression, { format }) => {
    process.exitCode = await (await import('./evaluate')).evaluate(expression, format);
  });

program
  .command('report')
  .summary('write a self-contained HTML report')
  .description(
    'Writes one self-contained page on a result file and its study, on the largest study in a folder, or on several files read as one sweep.',
  )
  .argument('<path...>', 'result files, or a folder')
  .option('-o, --out <file>', 'where to write the page (default: standard output)')
  .action(async (files, { out }) => {
    process.exitCode = await (await import('./report')).report(files, out);
  });

addHistoryCommands(program);

program
  .command('lsp')
  .description('run the language server on standard input and output')
  .addOption(new Option('--stdio').hideHelp())
  .addOption(new Option('--clientProcessId <id>').hideHelp())
  .action(async () => (await import('../lsp/server')).startServer(version));

/** Runs the command that the arguments name. Commander has explained any fault in them. */
export async function runProgram(): Promise<void> {
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? EXIT.clean : EXIT.couldNotRun;
  }
}
