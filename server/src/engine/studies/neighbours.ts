import path from 'node:path';
import type { Absentee, Member } from '../../analyses/study/study';
import { groupBy, remembered } from '../../base/collections';
import { isDelimitedFileName } from '../../readers/file-names';
import { isPassedOver, mayRead } from '../file-system';
import { holdsResults } from '../file-types';
import type { Job } from '../job';
import { declarationFor } from './declared';
import { columnKeysOf, holdsTrials, looseShapeOf, NO_HEAD, shapeOf } from './form';
import { absenceOf, absenceOfTrials, mayJoin, openMember, type Absence } from './member';
import {
  extensionOf,
  folderNameOf,
  holdsRuns,
  homeOf,
  nameKeysOf,
  runKeyOf,
  tiesOf,
} from './path-words';
import { likelyTablesAmong } from './parent-table';
import { checkRunCount, Sites, type Site } from './site';

/** A larger file is read only if its name or header says that it belongs. */
const MOST_BYTES_ON_CHANCE = 32 * 2 ** 20;

const MOST_SAMPLED = 16;

/** The key of a file that is empty or locked. No header has it. */
const UNKNOWN_HEAD = '?';

/** Files that are linked to one another by their names or form, and may be rivals. */
export interface Kin {
  readonly members: readonly Member[];
  /** Sets of their paths that are of one form. The other links are between the files of one run. */
  readonly alike: readonly (readonly string[])[];
  readonly absentees: readonly Absentee[];
}

/** Files that may be of one form, for all that can be told without reading them. */
type Lot = readonly string[];

const NONE: Lot = [];

/** What is kept of a file that was read. */
interface Form {
  readonly shape: string;
  readonly looseShape: string;
  readonly columns: readonly string[];
  /** It holds many series, and so is a search in itself. */
  readonly isSweep: boolean;
}

const SAME_RUN = 'same run';

/** A way from one file to others. */
interface Link {
  readonly lot: Lot;
  /** Two links with one lot and key lead to the same files. */
  readonly key: string;
  /** All in the lot are plainly meant as runs, even those that hold none. */
  readonly isOfRuns: boolean;
  fits(form: Form): boolean;
}

function lotsBy(files: readonly string[], keysOf: (file: string) => readonly string[]) {
  const lots = new Map<string, string[]>();
  for (const file of files)
    for (const key of keysOf(file)) if (!lots.get(key)?.push(file)) lots.set(key, [file]);
  return lots;
}

/** Namesakes lead to one another, so a few of each name can stand for the rest. */
function sampleOf(files: readonly string[]): Set<string> {
  const namesakes = [...groupBy(files.toSorted(), (file) => nameKeysOf(file)[0]).values()];
  return new Set(
    namesakes.flatMap((lot) =>
      lot.filter((_, index) => index % Math.ceil(lot.length / MOST_SAMPLED) === 0),
    ),
  );
}

/**
 * A bounded look around files. Links go both ways, so any file of a study leads to the same others.
 * Each folder is listed once and each file read once, however many are asked about.
 */
export class Neighbours {
  private readonly sites: Sites;
  private readonly files = new Map<string, string[]>();
  private readonly likelyTables = new Map<string, string[]>();
  private readonly byName = new Map<Site, Map<string, Lot>>();
  private readonly byHead = new Map<string, { sample: Set<string>; lots: Map<string, Lot> }>();
  private readonly byRun = new Map<string, Map<string, Lot>>();
  private readonly byTie = new Map<Lot, Map<string, Lot>>();
  private readonly forms = new Map<string, Form | null>();
  private readonly absent = new Map<string, Absence>();
  /** Only those of the latest look are held, since they hold the data. */
  private opened = new Map<string, Member>();

  constructor(
    private readonly job: Job,
    roots: readonly string[],
  ) {
    this.sites = new Sites(job.workspace, roots);
  }

  async kinOf(start: Member): Promise<Kin> {
    this.opened = new Map();
    this.keep(start);
    const found = new Set([start.path]);
    const absentees = new Set<Absentee>();
    const alike: string[][] = [];
    const followed = new Map<Lot, Set<string>>();
    for (const file of found) {
      for (const { lot, key, isOfRuns, fits } of this.linksFrom(file)) {
        const done = remembered(followed, lot, () => new Set<string>());
        if (done.has(key)) continue;
        done.add(key);
        checkRunCount(lot.length, this.sites.around(path.dirname(file)).base);
        const linked: string[] = [];
        for (const other of lot) {
          const form = this.forms.has(other) ? this.forms.get(other) : await this.read(other);
          if (form && fits(form)) linked.push(other);
          const absence = this.absent.get(other);
          if (absence && (isOfRuns || absence.isBroken)) absentees.add(absence.absentee);
        }
        for (const other of linked) found.add(other);
        if (key !== SAME_RUN) alike.push([file, ...linked]);
      }
    }
    return { members: await this.membersAt(found), alike, absentees: [...absentees] };
  }

  /** Lazy, so that too many namesakes are refused before any header is read. */
  private *linksFrom(file: string): Generator<Link> {
    const { shape, looseShape, columns, isSweep } = this.forms.get(file)!;
    const fitsLoosely = (form: Form) => form.looseShape === looseShape;
    for (const lot of this.namesakesOf(file)) {
      yield { lot, key: shape, isOfRuns: true, fits: (form) => form.shape === shape };
      yield { lot, key: looseShape, isOfRuns: true, fits: fitsLoosely };
    }
    for (const siblings of this.siblingsOf(file)) {
      if (!isDelimitedFileName(file) && holdsRuns(folderNameOf(file).text))
        yield { lot: siblings, key: looseShape, isOfRuns: false, fits: fitsLoosely };
      for (const lot of isSweep ? this.tiedTo(file, siblings) : [siblings]) {
        for (const key of columns) {
          const fits = (form: Form) => form.shape === shape && form.columns.includes(key);
          yield { lot, key: shape + key, isOfRuns: isDelimitedFileName(file), fits };
        }
      }
    }
    yield { lot: this.filesOfRun(file), key: SAME_RUN, isOfRuns: false, fits: () => true };
  }

  private keep(member: Member): Form {
    const { backtest, path: file } = member;
    const form = {
      shape: shapeOf(backtest),
      looseShape: looseShapeOf(backtest, file),
      columns: columnKeysOf(backtest, file),
      isSweep: backtest.series.length > 1,
    };
    this.opened.set(file, member);
    this.forms.set(file, form);
    return form;
  }

  private async read(file: string): Promise<Form | null> {
    const { job } = this;
    this.forms.set(file, null);
    if (!mayRead(job.workspace, file) || (await declarationFor(job, file))) return null;
    if ((await job.settingsFor(file)).source?.settings.studies === false) return null;
    const { member, refusal } = await openMember(job, file, false);
    if (member && holdsTrials(member.backtest)) return this.keep(member);
    const absence = member ? absenceOfTrials(member) : await absenceOf(job, refusal);
    if (absence) this.absent.set(file, absence);
    return null;
  }

  private async membersAt(files: Iterable<string>): Promise<Member[]> {
    const members: Member[] = [];
    for (const file of files) {
      const member = this.opened.get(file) ?? (await openMember(this.job, file, false)).member;
      if (member) members.push(member);
    }
    return members;
  }

  /** The result files that a folder holds. */
  filesIn(folder: string): string[] {
    return remembered(this.files, folder, () =>
      this.sites
        .list(folder)
        .filter(({ name, isFolder }) => !isFolder && !isPassedOver(name) && holdsResults(name))
        .map(({ name }) => path.join(folder, name)),
    );
  }

  /** The small files in its folder and the one above whose names suggest a table of trials. */
  async tablesNear(file: string): Promise<Member[]> {
    const { job } = this;
    const folder = path.dirname(file);
    const folders = this.sites.mayLookBeside(folder) ? [folder, path.dirname(folder)] : [folder];
    const likely = folders.flatMap((each) =>
      remembered(this.likelyTables, each, () =>
        likelyTablesAmong(job.workspace, this.filesIn(each)),
      ),
    );
    const tables: Member[] = [];
    for (const other of likely) {
      const { member } = await openMember(job, other, false);
      if (member?.backtest.trialTable && (await mayJoin(job, other))) tables.push(member);
    }
    return tables;
  }

  /** Files of the same name, in its folder and in those beside it. */
  private namesakesOf(file: string): Lot[] {
    const site = this.sites.around(path.dirname(file));
    const lots = remembered(this.byName, site, () =>
      lotsBy(
        site.folders.flatMap((folder) => this.filesIn(folder)),
        nameKeysOf,
      ),
    );
    return nameKeysOf(file).map((key) => lots.get(key) ?? NONE);
  }

  /** Files of its folder that start as it does. An empty one might have too. */
  private siblingsOf(file: string): Lot[] {
    const [folder, extension] = [path.dirname(file), extensionOf(file)];
    const { sample, lots } = remembered(this.byHead, folder + extension, () => {
      const sample = sampleOf(
        this.filesIn(folder).filter((each) => extensionOf(each) === extension),
      );
      const files = sample.size > 1 ? [...sample] : [];
      return { sample, lots: lotsBy(files, (each) => this.headKeysOf(each)) };
    });
    if (lots.size === 0 || !sample.has(file)) return [];
    return [...this.headKeysOf(file), UNKNOWN_HEAD].map((key) => lots.get(key) ?? NONE);
  }

  /** Sweeps are parts of a larger one only if their names or their folder say so. */
  private tiedTo(file: string, siblings: Lot): Lot[] {
    const lots = remembered(this.byTie, siblings, () => lotsBy(siblings, tiesOf));
    return tiesOf(file).map((tie) => lots.get(tie) ?? NONE);
  }

  private headKeysOf(file: string): readonly string[] {
    const { workspace, caches } = this.job;
    const info = mayRead(workspace, file) ? workspace.files.stat(file) : null;
    if (info?.type !== 'file') return [];
    const keys = caches.heads.keysOf(workspace.files, file, info);
    if (keys.length === 0) return [UNKNOWN_HEAD];
    return info.size > MOST_BYTES_ON_CHANCE ? keys.filter((key) => key !== NO_HEAD) : keys;
  }

  private filesOfRun(file: string): Lot {
    const [folder, home] = [path.dirname(file), homeOf(file)];
    const lots = remembered(this.byRun, `${home === folder} ${home}`, () => {
      const folders = home === folder ? [folder] : this.sites.around(folder).folders;
      const files = folders.flatMap((each) => this.filesIn(each));
      return groupBy(
        files.filter((each) => homeOf(each) === home),
        runKeyOf,
      );
    });
    return lots.get(runKeyOf(file)) ?? [];
  }
}
