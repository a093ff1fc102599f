import path from 'node:path';
import { counted, formatFixed } from '../../base/format';
import type { ListedRun } from '../../engine/history/listing';
import { toJson } from '../../report/outputs/json';
import { EXIT } from '../exit-codes';
import { runTask, shownPath } from '../local-engine';
import { say, type Format } from './output';

const HEADINGS = ['Run', 'Id', 'Recorded (UTC)', 'Commit', 'Ends', 'Sharpe', ''];
const RIGHT_ALIGNED = new Set(['Run', 'Sharpe']);

const nameOf = (file: string | null) =>
  file === null ? 'A file whose records are all damaged' : shownPath(file);

function cellsOf(run: ListedRun): string[] {
  const remarks = [
    run.trials !== null && run.trials > 1 && `best of ${counted(run.trials, 'trial')}`,
    run.current && 'current',
    run.set_aside && 'set aside',
    run.shrunk && 'figures only',
    run.damage,
  ];
  return [
    String(run.run),
    run.id,
    run.recorded.slice(0, 19).replace('T', ' '),
    run.commit?.slice(0, 7) ?? '-',
    run.to?.slice(0, 10) ?? '-',
    run.sharpe === null ? '-' : formatFixed(run.sharpe),
    remarks.filter(Boolean).join(', '),
  ];
}

function printTable(runs: readonly ListedRun[]): void {
  const rows = [HEADINGS, ...runs.map(cellsOf)];
  const widths = HEADINGS.map((_, j) =>
    rows.reduce((most, row) => Math.max(most, row[j].length), 0),
  );
  const padded = (cell: string, j: number) =>
    RIGHT_ALIGNED.has(HEADINGS[j]) ? cell.padStart(widths[j]) : cell.padEnd(widths[j]);
  say(`${nameOf(runs[0].path)}: ${counted(runs.length, 'run')}`);
  for (const row of rows) say(`  ${row.map(padded).join('  ')}`.trimEnd());
}

export async function list(place: string, format: Format): Promise<number> {
  const { value: runs } = await runTask('listRuns', path.resolve(place));
  if (format === 'json') {
    const shown = runs.map((run) => ({ ...run, path: run.path && shownPath(run.path) }));
    process.stdout.write(toJson({ runs: shown }));
    return EXIT.clean;
  }
  const starts = [...runs.keys()].filter((index) => runs[index].run === 1);
  for (const [index, start] of starts.entries()) {
    if (index > 0) say('');
    printTable(runs.slice(start, starts[index + 1]));
  }
  if (runs.length === 0)
    say(
      `No runs are recorded for ${place === '.' ? 'this folder' : place}. See \`record\` and \`watch\`.`,
    );
  return EXIT.clean;
}

export async function setAside(ids: readonly string[], isAside: boolean): Promise<number> {
  const { value: changed } = await runTask('setRunsAside', process.cwd(), ids, isAside);
  for (const { id, path: file, run } of changed)
    say(`${nameOf(file)}: run ${run} (${id}) ${isAside ? 'is set aside' : 'counts again'}.`);
  return EXIT.clean;
}
