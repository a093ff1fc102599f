import path from 'node:path';
import { formatCount } from '../../../server/src/base/format';
import { Engine } from '../../../server/src/engine';
import type { FileSystem } from '../../../server/src/engine/file-system';
import { standingOf, type CheckedFile } from '../../../server/src/report/checked-file';
import { csvOf, dailyData } from '../../../test/support/simulate';
import { fastRandom } from '../markets';
import { addFilters, addSignals, tuneTwoWindows, unrelatedIdeas } from '../searches/designed-on';
import { Workshop, type SearchMethod } from '../searches/workshop';
import { formatRate, markdownTable, type Study } from '../study';

const DAYS = 250;
const SEARCHES = 100;
const VOLATILITY = 0.01;
const ROOT = path.resolve('/search');

const METHODS: Readonly<Record<string, SearchMethod>> = {
  'Unrelated ideas': unrelatedIdeas,
  'Tune two windows': tuneTwoWindows,
  'Add signals': addSignals(30),
  'Add filters': addFilters,
};

/** One folder that holds these texts. */
function folderOf(texts: ReadonlyMap<string, string>): FileSystem {
  const contents = new Map([...texts].map(([file, text]) => [file, Buffer.from(text)]));
  return {
    stat(file) {
      if (file === ROOT) return { type: 'folder', size: 0, stamp: '' };
      return contents.has(file)
        ? { type: 'file', size: contents.get(file)!.length, stamp: '' }
        : null;
    },
    read: async (file) => contents.get(file)!,
    readAt: (file, buffer, position) => contents.get(file)!.copy(buffer, 0, position),
    list: () =>
      [...texts.keys()].map((file) => ({
        name: path.basename(file),
        isFolder: false,
        isLink: false,
      })),
    realPath: (file) => file,
  };
}

/** Saves each set of columns as a file, and checks them all as the command does. */
async function checkSaved(files: readonly (readonly Float64Array[])[]): Promise<CheckedFile[]> {
  const texts = new Map(
    files.map((columns, run) => [
      path.join(ROOT, `run_${run + 1}.csv`),
      csvOf(dailyData(columns)).replace(/\bs(?=\d)/g, 'strategy_'),
    ]),
  );
  const workspace = { files: folderOf(texts), confinedTo: null };
  const options = { searched: [ROOT], withOwnVerdicts: false };
  const outcome = await new Engine().run(workspace, 'checkAll', [...texts.keys()], options);
  if ('refusal' in outcome) throw new Error(outcome.refusal);
  return outcome.value;
}

async function measure(label: string, method: SearchMethod, stream: number) {
  const random = fastRandom(1, stream);
  const passes = { alone: 0, study: 0, file: 0, differing: 0 };
  for (let search = 0; search < SEARCHES; search++) {
    const shop = new Workshop(random, DAYS, 0);
    method(shop);
    const columns = shop.trials.map(({ returns }) => returns.map((value) => VOLATILITY * value));
    const runs = await checkSaved(columns.map((values) => [values]));
    const [{ verdict, reason }] = await checkSaved([columns]);
    if (!verdict) throw new Error(`The file has no verdict: ${reason}`);
    const ofStudy = standingOf(runs[0]).verdict!;
    passes.alone += Number(verdict.naive_p_value < 0.05);
    passes.study += Number(ofStudy.significant);
    passes.file += Number(verdict.significant);
    passes.differing += Number(ofStudy.p_value !== verdict.p_value);
  }
  const { differing, ...rates } = passes;
  return [label, ...Object.values(rates).map((count) => formatRate(count, SEARCHES)), differing];
}

export const study: Study = {
  id: 'files',
  title: 'One file for each run',
  async run() {
    const rows = [];
    for (const [label, method] of Object.entries(METHODS))
      rows.push(await measure(label, method, rows.length));
    return [
      `How often a search with no skill passes, at a nominal 5%, when each run is saved as a file and found as a [study](../guides/studies.md). There are ${SEARCHES} searches a row, on ${formatCount(DAYS)} Gaussian days.`,
      markdownTable(
        [
          'Search',
          'The best alone',
          'The study',
          'The same trials in one file',
          'Searches whose p-values differ',
        ],
        rows,
      ),
    ].join('\n\n');
  },
};
