// People often keep a table of every trial, and the returns of the best few alone.
import path from 'node:path';
import { bestSharpeIn } from '../../analyses/data/sharpes';
import {
  countStated,
  mayState,
  sharpesOfRun,
  statedSharpesOf,
} from '../../analyses/study/run-sharpes';
import type { Member, Study } from '../../analyses/study/study';
import { remembered } from '../../base/collections';
import { counted } from '../../base/format';
import { indexOfMax } from '../../numeric/vectors';
import { trialCountOf, type TrialTable } from '../../readers/backtest';
import { mayRead, portablePath, type Workspace } from '../file-system';
import type { Job } from '../job';
import { holdsTrials } from './form';
import { mayJoin, openMember } from './member';
import { nameKeysOf, stemOf } from './path-words';
import type { Sites } from './site';

/** Every study of single runs pays for this look, so it is brief. */
const MOST_READ = 12;
const MOST_BYTES = 4 * 2 ** 20;

/** Two rows are as often a strategy and its benchmark. */
const FEWEST_ROWS = 3;

/** The few files of a folder that are worth reading for a table of trials: one of each name. */
function likelyTablesAmong(workspace: Workspace, files: readonly string[]): string[] {
  const named = files.filter((file) => stemOf(file).has('searchFile')).sort();
  return [...new Map(named.map((file) => [nameKeysOf(file)[0], file])).values()]
    .filter((file) => mayRead(workspace, file))
    .filter((file) => (workspace.files.stat(file)?.size ?? Infinity) <= MOST_BYTES)
    .slice(0, MOST_READ);
}

function isWinnerOf({ rows }: TrialTable, sharpes: readonly number[]): boolean {
  const best = rows.reduce((most, { sharpe }) => Math.max(most, sharpe), 0);
  return rows.length >= FEWEST_ROWS && best > 0 && sharpes.some((each) => mayState(best, each));
}

/** One figure fits some table by chance now and then, so several runs must mostly have rows. */
function listsMost({ rows }: TrialTable, runs: readonly Member[]): boolean {
  const figures = rows.map(({ sharpe }) => sharpe);
  const listed = countStated(statedSharpesOf(runs), figures);
  return runs.length === 1 || (listed >= FEWEST_ROWS && 2 * listed > runs.length);
}

const trialsIn = ({ rows, pruned }: TrialTable) => rows.length + pruned;

/** The run with the highest Sharpe ratio. Null if a member is a search in itself. */
function bestRunOf({ members }: Study): Member | null {
  if (members.some(({ backtest }) => !holdsTrials(backtest) || trialCountOf(backtest) > 1))
    return null;
  return members[indexOfMax(members.map(({ backtest }) => bestSharpeIn(backtest)))] ?? null;
}

/** The study as the few runs that were kept of the largest of these tables that its best run won. */
function asKeptFrom(study: Study, run: Member, nearby: readonly Member[]): Study {
  const sharpes = sharpesOfRun(run);
  const [parent] = nearby
    .flatMap(({ path: file, backtest: { trialTable: table } }) =>
      table &&
      trialsIn(table) > study.members.length &&
      isWinnerOf(table, sharpes) &&
      listsMost(table, study.members)
        ? [{ file, table }]
        : [],
    )
    .sort((a, b) => trialsIn(b.table) - trialsIn(a.table));
  if (!parent) return study;
  const trials = trialsIn(parent.table);
  const { steering } = parent.table;
  const isAlone = study.members.length === 1;
  const table = `the best of ${counted(trials, 'trial')} in ${portablePath(path.dirname(run.path), parent.file)}`;
  const note =
    (isAlone
      ? `Its Sharpe ratio is that of ${table}, so it is judged as their winner. If it is not, set "study": false for this file.`
      : `The best run has the Sharpe ratio of ${table}, so they all count. If it is not one of them, set "study": false for that table.`) +
    (steering === null
      ? ''
      : " Only their number counts here, which is harsh on a steered search. The table's own verdict uses their scores too.");
  const whole = { ...study, declaredTrials: trials, search: { ...study.search, steering } };
  if (!isAlone) return { ...whole, notes: [...study.notes, note] };
  // A study of one shows only its file's notes.
  const winner = {
    ...run,
    version: `${run.version} ${note}`,
    backtest: { ...run.backtest, notes: [...run.backtest.notes, note] },
    declaredTrials: trials,
    parentTable: parent.file,
  };
  return { ...whole, members: [winner] };
}

/** Finds the table that a study's runs were kept from, in their best one's folder or the one above. */
export class ParentTables {
  private readonly likely = new Map<string, string[]>();

  constructor(
    private readonly job: Job,
    private readonly sites: Sites,
  ) {}

  async widen(study: Study): Promise<Study> {
    const isFound = study.members.length === 1 || study.pattern !== null;
    const run = isFound && study.declaredTrials === null ? bestRunOf(study) : null;
    if (run === null || !(await mayJoin(this.job, run.path))) return study;
    return asKeptFrom(study, run, await this.near(path.dirname(run.path)));
  }

  private async near(folder: string): Promise<Member[]> {
    const { job, sites } = this;
    const folders = sites.mayLookBeside(folder) ? [folder, path.dirname(folder)] : [folder];
    const files = folders.flatMap((each) =>
      remembered(this.likely, each, () => likelyTablesAmong(job.workspace, sites.filesIn(each))),
    );
    const tables: Member[] = [];
    for (const file of files) {
      const { member } = await openMember(job, file, false);
      if (member?.backtest.trialTable && (await mayJoin(job, file))) tables.push(member);
    }
    return tables;
  }
}
