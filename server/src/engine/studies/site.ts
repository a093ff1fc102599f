import path from 'node:path';
import { remembered } from '../../base/collections';
import { LimitError } from '../../base/errors';
import { formatCount } from '../../base/format';
import {
  entriesOf,
  isInside,
  isPassedOver,
  mayRead,
  type FolderEntry,
  type Workspace,
} from '../file-system';
import { holdsResults } from '../file-types';
import { SETTINGS_FILE } from '../settings/fields';
import { isArchive, isRack, isRun, isShelf, MOST_LEVELS, variesByRun } from './path-words';

export const MOST_RUNS = 10_000;

/** Each costs a listing, which a lone file should not pay for a folder of thousands. */
const MOST_SHELVES = 100;

/** Not the fault of any one file, so it stops a whole check. */
export class TooManyRuns extends LimitError {}

export function checkRunCount(count: number, folder: string): void {
  if (count <= MOST_RUNS) return;
  throw new TooManyRuns(
    `${path.basename(folder)} seems to hold more runs than the limit of ${formatCount(MOST_RUNS)} for a study. ` +
      `Save them as one table, or set "studies": false in ${SETTINGS_FILE} to judge each file alone.`,
  );
}

/** The folders in which the rivals of a file may lie: its own, and those that are beside it. */
export interface Site {
  readonly base: string;
  readonly folders: readonly string[];
}

/** Finds sites, and lists each folder once. */
export class Sites {
  private readonly listings = new Map<string, readonly FolderEntry[]>();
  private readonly files = new Map<string, readonly string[]>();
  private readonly sites = new Map<string, Site>();
  private readonly sitesAround = new Map<string, Site>();
  private readonly mayLook = new Map<string, boolean>();
  private readonly inRepository = new Map<string, boolean>();

  /** `roots` are the folders that the user works in. */
  constructor(
    private readonly workspace: Workspace,
    private readonly roots: readonly string[],
  ) {}

  /** The result files that a folder holds. */
  filesIn(folder: string): readonly string[] {
    return remembered(this.files, folder, () =>
      this.list(folder)
        .filter(({ name, isFolder }) => !isFolder && !isPassedOver(name) && holdsResults(name))
        .map(({ name }) => path.join(folder, name)),
    );
  }

  private list(folder: string): readonly FolderEntry[] {
    return remembered(this.listings, folder, () => entriesOf(this.workspace, folder));
  }

  /** The folder, and those beside it. */
  around(folder: string): Site {
    return remembered(this.sitesAround, folder, () => this.siteOf(folder));
  }

  private siteOf(folder: string): Site {
    const steps = this.stepsTo(folder);
    const base = steps.reduce<string>((each) => this.above(each), folder);
    return remembered(this.sites, JSON.stringify([base, steps]), () => {
      let folders = [base];
      for (const [index, step] of steps.entries()) {
        folders = folders.flatMap((each) => this.enter(each, step, index === steps.length - 1));
        checkRunCount(folders.length, base);
      }
      return { base, folders };
    });
  }

  /** The folder with its shelves, and the same for the folder that it is a shelf of. */
  withShelves(folder: string): Site[] {
    const parent = path.dirname(folder);
    const isShelved = this.mayLookBeside(folder) && (isShelf(folder) || isArchive(parent));
    const isRacked = isShelved && isRack(parent) && this.mayLookBeside(parent);
    const bases = [folder, isShelved && parent, isRacked && path.dirname(parent)];
    return bases
      .filter((base) => base !== false)
      .map((base) => remembered(this.sites, base, () => ({ base, folders: this.shelvesOf(base) })));
  }

  private shelvesOf(base: string): string[] {
    if (this.filesIn(base).length === 0) return [base];
    const racks = this.withoutRepositories(this.foldersIn(base, isRack));
    const shelves = [base, ...racks].flatMap((place) =>
      this.foldersIn(place, (each) => isShelf(each) || isArchive(place)),
    );
    return [base, ...(shelves.length > MOST_SHELVES ? [] : this.withoutRepositories(shelves))];
  }

  withArchives(folder: string): string[] {
    return [folder, ...this.withoutRepositories(this.foldersIn(folder, isArchive))];
  }

  /** The folder that an archive belongs to, or else this one. */
  outOfArchive(folder: string): string {
    return isArchive(folder) && this.mayLookBeside(folder) ? path.dirname(folder) : folder;
  }

  /** From the site's base down: a folder's name, or null where it varies from run to run. */
  private stepsTo(start: string): (string | null)[] {
    const steps: (string | null)[] = [];
    for (let folder = start; steps.length < MOST_LEVELS; folder = this.above(folder)) {
      if (!this.mayLookBeside(folder)) break;
      steps.unshift(folder === start || variesByRun(folder) ? null : path.basename(folder));
    }
    return steps.slice(Math.max(0, steps.indexOf(null)));
  }

  /** A run in runs/archive is still beside those in runs. */
  private above(folder: string): string {
    return this.outOfArchive(path.dirname(folder));
  }

  /** The folders beside a project are other projects. */
  mayLookBeside(folder: string): boolean {
    return remembered(this.mayLook, folder, () => {
      const parent = path.dirname(folder);
      if (parent === folder || !mayRead(this.workspace, parent)) return false;
      if (this.isRepository(folder) || isPassedOver(path.basename(folder))) return false;
      return isRun(folder) || this.isInProject(parent);
    });
  }

  private isInProject(folder: string): boolean {
    return this.roots.some((root) => isInside(root, folder)) || this.isVersioned(folder);
  }

  private isRepository(folder: string): boolean {
    return this.list(folder).some(({ name }) => name === '.git');
  }

  private isVersioned(folder: string): boolean {
    return remembered(this.inRepository, folder, () => {
      const [marker, parent] = [path.join(folder, '.git'), path.dirname(folder)];
      const isRoot = mayRead(this.workspace, marker) && this.workspace.files.stat(marker) !== null;
      return isRoot || (parent !== folder && this.isVersioned(parent));
    });
  }

  private enter(folder: string, step: string | null, isLast: boolean): string[] {
    const mayVary = (each: string) =>
      isRun(each) || ((isLast || variesByRun(each)) && this.isInProject(folder));
    const fits = (each: string) => (step === null ? mayVary(each) : path.basename(each) === step);
    const found = this.withArchives(folder).flatMap((place) => this.foldersIn(place, fits));
    checkRunCount(found.length, folder);
    return this.withoutRepositories(found);
  }

  private foldersIn(folder: string, fits: (folder: string) => boolean): string[] {
    return this.list(folder)
      .filter(({ name, isFolder, isLink }) => (isFolder || isLink) && !isPassedOver(name))
      .filter(({ name }) => fits(path.join(folder, name)))
      .filter((entry) => entry.isFolder || this.leadsElsewhere(folder, entry))
      .map(({ name }) => path.join(folder, name));
  }

  private withoutRepositories(folders: readonly string[]): string[] {
    return folders.filter((each) => !this.isRepository(each));
  }

  /** A run that is linked in is a rival, but a link such as `latest` only names one again. */
  private leadsElsewhere(folder: string, { name }: FolderEntry): boolean {
    const { files } = this.workspace;
    const link = path.join(folder, name);
    if (!mayRead(this.workspace, link) || files.stat(link)?.type !== 'folder') return false;
    return path.dirname(files.realPath(link)) !== files.realPath(folder);
  }
}
