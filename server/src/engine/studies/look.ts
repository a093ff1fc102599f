import path from 'node:path';
import { filesOfRun, studyOf, type Member, type Study } from '../../analyses/study/study';
import { counted, formatCount, listNames } from '../../base/format';
import { isInside, portablePath } from '../file-system';
import { globMatcher, patternOf } from '../glob';
import { withoutFormerPaths } from '../history';
import type { Job } from '../job';
import { SETTINGS_FILE } from '../settings/fields';
import { declarationFor, openDeclared, type Declaration } from './declared';
import { patternFor, runNotes, whyJoined } from './describe';
import { holdsTrials } from './form';
import { alone, mayJoin } from './member';
import { Neighbours } from './neighbours';
import { inRunOrder } from './order';
import { asKeptFrom, bestRunOf } from './parent-table';
import { rivalSetsOf, spansMarkets } from './rivals';
import { runsAmong } from './runs';

/** Sorts the files around a member into studies, as their names, forms and settings say. */
export class Look {
  private readonly neighbours: Neighbours;

  constructor(
    readonly job: Job,
    searched: readonly string[],
  ) {
    this.neighbours = new Neighbours(job, [...(job.workspace.folders ?? []), ...searched]);
  }

  /** Runs that were found may be only the best of a table of trials nearby. */
  async withParentTable(study: Study): Promise<Study> {
    const isFound = study.members.length === 1 || study.pattern !== null;
    const run = isFound && study.declaredTrials === null ? bestRunOf(study) : null;
    if (run === null || !(await mayJoin(this.job, run.path))) return study;
    return asKeptFrom(study, run, await this.neighbours.tablesNear(run.path));
  }

  /** The member's own study, and any other that its kin form. */
  async studiesAround(member: Member): Promise<Study[]> {
    const { job } = this;
    const { source, isInStudy } = await job.settingsFor(member.path);
    if (!isInStudy || member.backtest.purpose === 'market') return [alone(member)];
    const declaration = await declarationFor(job, member.path);
    if (declaration) return this.declared(declaration, member);
    if (source?.settings.studies === false || !holdsTrials(member.backtest)) return [alone(member)];

    const { members, alike, absentees } = await this.neighbours.kinOf(member);
    const benchmarks = new Set<string | null>();
    for (const each of members) benchmarks.add((await job.settingsFor(each.path)).benchmarkFile);
    const studies = members.filter((each) => benchmarks.has(each.path)).map(alone);
    const files = await withoutFormerPaths(
      job,
      members.filter((each) => !benchmarks.has(each.path)),
    );
    for (const rivals of rivalSetsOf(runsAmong(files), alike)) {
      const { runs, apart, notes } = await this.withoutThoseTakenOut(rivals);
      studies.push(...apart);
      if (runs.length === 1) studies.push(alone(runs[0]));
      if (runs.length < 2) continue;
      const { name, pattern } = this.nameOf(runs.map((run) => run.path));
      studies.push({
        ...studyOf(name, runs),
        pattern,
        isAcrossMarkets: spansMarkets(runs),
        notes: [whyJoined(runs), ...runNotes(runs), ...notes],
        absentees,
      });
    }
    return studies;
  }

  private async declared(declaration: Declaration, member: Member): Promise<Study[]> {
    const { members, absentees } = await openDeclared(this.job, declaration, member);
    const files = await withoutFormerPaths(this.job, members);
    const { runs, apart, notes } = await this.withoutThoseTakenOut(runsAmong(files));
    if (runs.length === 0) return apart;
    const study = studyOf(declaration.name, runs);
    const why = `Joined ${counted(runs.length, 'run')} because ${SETTINGS_FILE} lists them.`;
    return [
      ...apart,
      {
        ...study,
        search: { ...study.search, kind: declaration.search ?? study.search.kind },
        declaredTrials: declaration.trials ?? study.declaredTrials,
        notes: [why, ...runNotes(runs), ...notes],
        absentees,
      },
    ];
  }

  /** The runs in order, but for those with a file that the settings take out of its study. */
  private async withoutThoseTakenOut(all: readonly Member[]) {
    const out = new Set<Member>();
    for (const run of all) {
      for (const file of filesOfRun(run))
        if (!(await this.job.settingsFor(file.path)).isInStudy) out.add(run);
    }
    const names = [...out].map((run) => this.shown(run.path));
    return {
      runs: inRunOrder(
        this.job.workspace.files,
        all.filter((run) => !out.has(run)),
      ),
      apart: [...out].map(alone),
      notes: out.size > 0 ? [`${SETTINGS_FILE} takes out ${listNames(names)}.`] : [],
    };
  }

  /** A pattern, unless most of the files that it matches are not the study's. */
  private nameOf(files: readonly string[]): { name: string; pattern: string } {
    const pattern = patternFor(files);
    const folder = path.dirname(pattern);
    const matches = globMatcher(path.basename(pattern));
    const isInOneFolder = folder === path.dirname(files[0]);
    const beside = isInOneFolder
      ? this.neighbours.filesIn(folder).map((file) => path.basename(file))
      : [];
    if (beside.filter((name) => matches(name)).length <= 2 * files.length)
      return { name: this.shown(pattern), pattern };
    return {
      name: `${this.shown(files[0])} and ${formatCount(files.length - 1)} more`,
      pattern: path.join(folder, patternOf(files.map((file) => path.basename(file)))),
    };
  }

  private shown(file: string): string {
    const root = this.job.workspace.folders?.find((folder) => isInside(folder, file));
    return root ? portablePath(root, file) : file.split(path.sep).join('/');
  }
}
