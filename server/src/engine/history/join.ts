import path from 'node:path';
import { labelsOf } from '../../analyses/data/run-names';
import {
  historyNotes,
  isOneFile,
  runLabel,
  whyOverwritingSteers,
} from '../../analyses/study/history';
import { filesOfRun, type Member, type Study } from '../../analyses/study/study';
import { InputError } from '../../base/errors';
import type { Job } from '../job';
import { runsOfFile } from './gone';
import { historyOf } from './past';
import { isSetAside } from './store';

interface Expanded {
  readonly members: readonly Member[];
  readonly countedOnly: number;
}

async function expand(
  job: Job,
  member: Member,
  labelOf: (run: number) => string,
): Promise<Expanded> {
  const unchanged = { members: [member], countedOnly: 0 };
  const settings = await job.settingsFor(member.path);
  if (!settings.history || member.backtest.purpose === 'market') return unchanged;
  const found = await historyOf(job, member.path, member.backtest, settings.reading);
  if (found === null) return unchanged;
  const { results, countedOnly, history } = found;
  const members = results.map(({ id, number, backtest, columns }): Member => {
    if (backtest === member.backtest) {
      const version = `${member.version} ${JSON.stringify(history)}`;
      return { ...member, version, history, ...(history.hasRivals && { label: labelOf(number) }) };
    }
    return {
      ...member,
      version: `${id} ${columns} ${JSON.stringify(settings.reading)}`,
      backtest,
      label: labelOf(number),
      isPast: true,
      declaredTrials: null,
      declaredBy: undefined,
      companions: undefined,
    };
  });
  return { members, countedOnly };
}

const trialsIn = ({ members, countedOnly }: Expanded) => members.length + countedOnly;

/** A run is read from the file that remembers most of its search, so a later copy hides none of it. */
async function expandRun(
  job: Job,
  run: Member,
  labelOf: (run: number) => string,
): Promise<Expanded> {
  let fullest = await expand(job, run, labelOf);
  const files = filesOfRun(run).map((file) => ({ ...file, companions: undefined }));
  for (const file of files.slice(1)) {
    if (file.isPast || runsOfFile(job, file.path).length <= trialsIn(fullest)) continue;
    const companions = files.filter((other) => other !== file);
    const expanded = await expand(job, { ...file, companions, place: run.place }, labelOf);
    if (trialsIn(expanded) > trialsIn(fullest)) fullest = expanded;
  }
  return fullest;
}

/** A deleted file leaves its study once all its runs are set aside. */
function withoutThoseSetAside(job: Job, study: Study): Study {
  let { setAside } = study;
  const members = study.members.filter(({ path, isPast }) => {
    const runs = isPast ? runsOfFile(job, path) : [];
    if (!isPast || !runs.every(isSetAside)) return true;
    setAside += runs.length;
    return false;
  });
  return { ...study, members, setAside };
}

/** The study with the other results that its files have held, as trials of a steered search. */
export async function withPastRuns(job: Job, found: Study): Promise<Study> {
  const study = withoutThoseSetAside(job, found);
  const labels = labelsOf(study.members);
  const isAlone = isOneFile(study);
  const parts: Expanded[] = [];
  for (const [index, member] of study.members.entries()) {
    const labelOf = (run: number) =>
      isAlone ? runLabel(run) : `${labels[index]} (${runLabel(run)})`;
    try {
      parts.push(await expandRun(job, member, labelOf));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const version = `${member.version} ${error.message}`;
      parts.push({
        members: [{ ...member, version, historyFault: error.message }],
        countedOnly: 0,
      });
    }
  }
  const members = parts.flatMap((part) => part.members);
  const isNamedAfterFile = isAlone && study.name === path.basename(study.members[0].path);
  const isSteered = members.some(({ history }) => history?.hasRivals);
  const notes = [...study.notes, ...historyNotes(study.members, members)];
  return {
    ...study,
    name: isNamedAfterFile ? path.basename(members[0].path) : study.name,
    members,
    setAside: members.reduce((sum, { history }) => sum + (history?.setAside ?? 0), study.setAside),
    search: isSteered ? { ...study.search, steering: whyOverwritingSteers(study) } : study.search,
    extraTrials: parts.reduce((sum, { countedOnly }) => sum + countedOnly, study.extraTrials),
    notes,
  };
}
