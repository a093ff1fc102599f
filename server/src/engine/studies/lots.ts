// Which files may belong with one, for all that can be told without reading them.
import path from 'node:path';
import { groupBy, remembered } from '../../base/collections';
import { mayRead } from '../file-system';
import type { Job } from '../job';
import { NO_HEAD } from './heads';
import { extensionOf, homeOf, nameKeysOf, runKeyOf, tiesOf, timeIn } from './path-words';
import type { Site, Sites } from './site';

/** A larger file is read only if its name or header says that it belongs. */
const MOST_BYTES_ON_CHANCE = 32 * 2 ** 20;

const MOST_SAMPLED = 16;

/** A script that asks for the time as it saves each file can give those of one run several. */
const MOST_MILLISECONDS_TO_SAVE = 60_000;

/** The key of a file that is empty or locked. No header has it. */
const UNKNOWN_HEAD = '?';

export type Lot = readonly string[];

type LotsByKey = ReadonlyMap<string, Lot>;

function lotsBy(files: Lot, keysOf: (file: string) => readonly string[]): LotsByKey {
  const lots = new Map<string, string[]>();
  for (const file of files)
    for (const key of keysOf(file)) if (!lots.get(key)?.push(file)) lots.set(key, [file]);
  return lots;
}

function lotsAt(lots: LotsByKey, keys: readonly string[]): Lot[] {
  return keys.map((key) => lots.get(key)).filter((lot) => lot !== undefined);
}

/** Namesakes lead to one another, so a few of each name can stand for the rest. */
function sampleOf(files: Lot): string[] {
  return [...groupBy(files.toSorted(), (file) => nameKeysOf(file)[0]).values()].flatMap((lot) =>
    lot.filter((_, index) => index % Math.ceil(lot.length / MOST_SAMPLED) === 0),
  );
}

/** Puts together the files that are named as the equity, trades and summary of one run. */
export function byRun<File>(files: readonly File[], pathOf: (file: File) => string): File[][] {
  const timeOf = (file: File) => timeIn(pathOf(file));
  const nameOf = (file: File) => nameKeysOf(pathOf(file))[0];
  const keyOf = (file: File) =>
    `${homeOf(pathOf(file))} ${runKeyOf(pathOf(file))} ${timeOf(file) === null}`;
  const continues = (run: readonly File[], more: readonly File[]) =>
    timeOf(more[0])! - timeOf(run[0])! <= MOST_MILLISECONDS_TO_SAVE &&
    !more.some((file) => run.map(nameOf).includes(nameOf(file)));
  return [...groupBy(files, keyOf).values()].flatMap((named) => {
    const runs: File[][] = [];
    for (const [, saved] of [...groupBy(named, timeOf)].sort(([a], [b]) => a! - b!)) {
      const last = runs.at(-1);
      if (last && continues(last, saved)) last.push(...saved);
      else runs.push(saved);
    }
    return runs;
  });
}

/** Each lot is made once, and is the same object from whichever of its files it is asked for. */
export class Lots {
  private readonly byName = new Map<Site, LotsByKey>();
  private readonly byHead = new Map<string, { sample: Set<string>; lots: LotsByKey }>();
  private readonly byTie = new Map<Lot, LotsByKey>();
  private readonly byFile = new Map<string, LotsByKey>();

  constructor(
    private readonly job: Job,
    private readonly sites: Sites,
  ) {}

  /** Files of the same name, in its folder, those beside it, and those of earlier runs. */
  namesakesOf(file: string): Lot[] {
    const folder = path.dirname(file);
    const shelves = this.sites.withShelves(folder).filter(({ folders }) => folders.length > 1);
    return [this.sites.around(folder), ...shelves].flatMap((site) => {
      const lots = remembered(this.byName, site, () =>
        lotsBy(this.filesIn(site.folders), nameKeysOf),
      );
      return lotsAt(lots, nameKeysOf(file));
    });
  }

  /** Files of its folder, or its archives, that start as it does. An empty one might have too. */
  siblingsOf(file: string): Lot[] {
    const [base, extension] = [this.sites.outOfArchive(path.dirname(file)), extensionOf(file)];
    const { sample, lots } = remembered(this.byHead, path.join(base, extension), () => {
      const files = this.filesIn(this.sites.withArchives(base));
      const sample = sampleOf(files.filter((each) => extensionOf(each) === extension));
      const rivals = sample.length > 1 ? sample : [];
      return { sample: new Set(rivals), lots: lotsBy(rivals, (each) => this.headKeysOf(each)) };
    });
    return sample.has(file) ? lotsAt(lots, [...this.headKeysOf(file), UNKNOWN_HEAD]) : [];
  }

  /** Those of its siblings whose names, or whose folder, make them parts of a whole with it. */
  tiedTo(file: string, siblings: Lot): Lot[] {
    const lots = remembered(this.byTie, siblings, () => lotsBy(siblings, tiesOf));
    return lotsAt(lots, tiesOf(file));
  }

  filesOfRun(file: string): Lot {
    const [folder, home] = [path.dirname(file), homeOf(file)];
    const runs = remembered(this.byFile, `${home === folder} ${home}`, () => {
      const files = this.filesIn(home === folder ? [folder] : this.sites.around(folder).folders);
      const atHome = files.filter((each) => homeOf(each) === home);
      return new Map(byRun(atHome, String).flatMap((run) => run.map((each) => [each, run])));
    });
    return runs.get(file) ?? [];
  }

  private filesIn(folders: readonly string[]): Lot {
    return folders.flatMap((folder) => this.sites.filesIn(folder));
  }

  private headKeysOf(file: string): readonly string[] {
    const { workspace, caches } = this.job;
    const info = mayRead(workspace, file) ? workspace.files.stat(file) : null;
    if (info?.type !== 'file') return [];
    const keys = caches.heads.keysOf(workspace.files, file, info);
    if (keys.length === 0) return [UNKNOWN_HEAD];
    return info.size > MOST_BYTES_ON_CHANCE ? keys.filter((key) => key !== NO_HEAD) : keys;
  }
}
