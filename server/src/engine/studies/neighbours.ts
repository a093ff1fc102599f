import path from 'node:path';
import type { Absentee, Member } from '../../analyses/study/study';
import { remembered } from '../../base/collections';
import { isDelimitedFileName } from '../../readers/file-names';
import { mayRead } from '../file-system';
import type { Job } from '../job';
import { declarationFor } from './declared';
import { formOf, mayHoldTrials, type Form } from './form';
import { Lots, type Lot } from './lots';
import { absenceOf, absenceOfTrials, openMember, type Absence } from './member';
import { folderNameOf, holdsRuns } from './path-words';
import { checkRunCount, type Sites } from './site';

/** Files that are linked to one another by their names or form, and may be rivals. */
export interface Kin {
  readonly members: readonly Member[];
  /** Sets of their paths that are of one form. The other links are between the files of one run. */
  readonly alike: readonly (readonly string[])[];
  /** Backtests of another form, though their names or headers are those of members. */
  readonly unlike: readonly string[];
  readonly absentees: readonly Absentee[];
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

/** Among files that are plainly runs, one that awaits a setting could be of any one's shape. */
function linkWhileWaiting(lot: Lot, { isWaiting }: Form): Link {
  const fits = (other: Form) => (isWaiting ? !other.isSweep : other.isWaiting);
  return { lot, key: `waiting ${isWaiting}`, isOfRuns: true, fits };
}

/**
 * A bounded look around files. Links go both ways, so any file of a study leads to the same others.
 * Each file is read once, however many are asked about.
 */
export class Neighbours {
  private readonly lots: Lots;
  private readonly forms = new Map<string, Form | null>();
  private readonly absent = new Map<string, Absence>();
  /** Only those of the latest look are held, since they hold the data. */
  private opened = new Map<string, Member>();

  constructor(
    private readonly job: Job,
    private readonly sites: Sites,
  ) {
    this.lots = new Lots(job, sites);
  }

  async kinOf(start: Member): Promise<Kin> {
    this.opened = new Map();
    this.keep(start);
    const found = new Set([start.path]);
    const unfit = new Set<string>();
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
          else if (form && isOfRuns) unfit.add(other);
          const absence = this.absent.get(other);
          if (absence && (isOfRuns || absence.isBroken)) absentees.add(absence.absentee);
        }
        for (const other of linked) found.add(other);
        if (key !== SAME_RUN) alike.push([file, ...linked]);
      }
    }
    const unlike = [...unfit].filter((file) => !found.has(file));
    return { members: await this.membersAt(found), alike, unlike, absentees: [...absentees] };
  }

  /** Lazy, so that too many namesakes are refused before any header is read. */
  private *linksFrom(file: string): Generator<Link> {
    const own = this.forms.get(file)!;
    const { shape, looseShape, columns, isSweep, isTable } = own;
    const isText = isDelimitedFileName(file);
    const fitsShape = (form: Form) => form.shape === shape;
    const fitsLoosely = (form: Form) => form.looseShape === looseShape;
    for (const lot of this.lots.namesakesOf(file)) {
      yield { lot, key: shape, isOfRuns: true, fits: fitsShape };
      yield { lot, key: looseShape, isOfRuns: true, fits: fitsLoosely };
      if (!isSweep) yield linkWhileWaiting(lot, own);
    }
    for (const siblings of this.lots.siblingsOf(file)) {
      if (!isText && holdsRuns(folderNameOf(file).text))
        yield { lot: siblings, key: looseShape, isOfRuns: false, fits: fitsLoosely };
      if (isText && !isSweep) yield linkWhileWaiting(siblings, own);
      // Summaries gain figures as a script grows, so a word in their names will do.
      for (const lot of isTable && !isText ? this.lots.tiedTo(file, siblings) : [])
        yield { lot, key: shape, isOfRuns: false, fits: fitsShape };
      for (const lot of isSweep ? this.lots.tiedTo(file, siblings) : [siblings]) {
        for (const key of columns) {
          const fits = (form: Form) => fitsShape(form) && form.columns.includes(key);
          yield { lot, key: shape + key, isOfRuns: isText, fits };
        }
      }
    }
    if (!own.mayAccompany) return;
    const lot = this.lots.filesOfRun(file);
    yield { lot, key: SAME_RUN, isOfRuns: false, fits: (form) => form.mayAccompany };
  }

  private keep(member: Member): Form {
    const form = formOf(member.backtest, member.path);
    this.opened.set(member.path, member);
    this.forms.set(member.path, form);
    return form;
  }

  private async read(file: string): Promise<Form | null> {
    const { job } = this;
    this.forms.set(file, null);
    if (!mayRead(job.workspace, file) || (await declarationFor(job, file))) return null;
    if ((await job.settingsFor(file)).source?.settings.studies === false) return null;
    const { member, refusal } = await openMember(job, file, false);
    if (member && mayHoldTrials(member.backtest)) return this.keep(member);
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
}
