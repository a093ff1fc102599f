import path from 'node:path';
import { filesOfRun, studyOf, type Member, type Study } from '../../analyses/study/study';
import { awaitsSetting, heldUpBy } from '../../analyses/study/waiting';
import { groupBy } from '../../base/collections';
import { counted, formatCount, listNames } from '../../base/format';
import { isInside, portablePath } from '../file-system';
import { globMatcher, patternOf } from '../glob';
import { withoutFormerPaths } from '../history';
import type { Job } from '../job';
import { SETTINGS_FILE } from '../settings/fields';
import { declarationFor, openDeclared, type Declaration } from './declared';
import { patternFor, runNotes, whyJoined, whyKeptApart } from './describe';
import { mayHoldTrials } from './form';
import { absenceOfTrials, alone } from './member';
import { Neighbours, type Kin } from './neighbours';
import { inRunOrder } from './order';
import { ParentTables } from './parent-table';
import { rivalsAmong, spansMarkets, unlikeNamesakesOf, type Rivals } from './rivals';
import { runsAmong } from './runs';
import { Sites } from './site';

/** Sorts the files around a member into studies, as their names, forms and settings say. */
export class Look {
  private readonly sites: Sites;
  private readonly neighbours: Neighbours;
  readonly parentTables: ParentTables;

  constructor(
    readonly job: Job,
    searched: readonly string[],
  ) {
    this.sites = new Sites(job.workspace, [...(job.workspace.folders ?? []), ...searched]);
    this.neighbours = new Neighbours(job, this.sites);
    this.parentTables = new ParentTables(job, this.sites);
  }

  /** The member's own study, and any other that its kin form. */
  async studiesAround(member: Member): Promise<Study[]> {
    const { job } = this;
    const { source, isInStudy } = await job.settingsFor(member.path);
    if (!isInStudy || member.backtest.purpose === 'market') return [alone(member)];
    const declaration = await declarationFor(job, member.path);
    if (declaration) return this.declared(declaration, member);
    if (source?.settings.studies === false || !mayHoldTrials(member.backtest))
      return [alone(member)];

    const kin = await this.neighbours.kinOf(member);
    // Most files have no kin, and there is then nothing to sort.
    if (kin.members.length + kin.unlike.length === 1) return [alone(member)];
    const benchmarks = new Set<string | null>();
    for (const each of kin.members)
      benchmarks.add((await job.settingsFor(each.path)).benchmarkFile);
    const studies = kin.members.filter((each) => benchmarks.has(each.path)).map(alone);
    const files = await withoutFormerPaths(
      job,
      kin.members.filter((each) => !benchmarks.has(each.path)),
    );
    for (const rivals of rivalsAmong(runsAmong(files), kin.alike))
      for (const study of await this.found(rivals, kin)) studies.push(study);
    // A pattern that fits two studies names neither.
    const byName = groupBy(studies, ({ name }) => name);
    return studies.map((study) =>
      study.pattern !== null && byName.get(study.name)!.length > 1
        ? { ...study, name: this.nameByFirst(study.members.map((run) => run.path)) }
        : study,
    );
  }

  /** The study of these rivals, and one for each that must be left out of it. */
  private async found(rivals: Rivals, kin: Kin): Promise<Study[]> {
    const { runs: kept, apart, notes } = await this.withoutThoseTakenOut(rivals.runs);
    // A few files that await a setting do not hold up the rest.
    const waiting = new Set(heldUpBy(kept) ? [] : kept.filter(awaitsSetting));
    const runs = kept.filter((run) => !waiting.has(run));
    const others = [...apart, ...[...waiting].map(alone)];
    if (runs.length === 0) return others;
    const keptApart = [...rivals.keptApart, ...unlikeNamesakesOf(runs[0], kin)].map((each) =>
      whyKeptApart({ ...each, first: this.shown(each.first) }),
    );
    if (runs.length === 1) return [...others, { ...alone(runs[0]), notes: keptApart }];
    const { name, pattern } = this.nameOf(runs.map((run) => run.path));
    const study = {
      ...studyOf(name, runs),
      pattern,
      isAcrossMarkets: spansMarkets(runs),
      notes: [whyJoined(runs), ...keptApart, ...runNotes(runs), ...notes],
      absentees: [...kin.absentees, ...[...waiting].map((run) => absenceOfTrials(run)!.absentee)],
    };
    return [...others, study];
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
      ? this.sites.filesIn(folder).map((file) => path.basename(file))
      : [];
    if (beside.filter((name) => matches(name)).length <= 2 * files.length)
      return { name: this.shown(pattern), pattern };
    return {
      name: this.nameByFirst(files),
      pattern: path.join(folder, patternOf(files.map((file) => path.basename(file)))),
    };
  }

  private nameByFirst(files: readonly string[]): string {
    return `${this.shown(files[0])} and ${formatCount(files.length - 1)} more`;
  }

  private shown(file: string): string {
    const root = this.job.workspace.folders?.find((folder) => isInside(folder, file));
    return root ? portablePath(root, file) : file.split(path.sep).join('/');
  }
}
