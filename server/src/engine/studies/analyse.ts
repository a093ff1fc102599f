import { runWithDefaults } from '../../analyses/defaults';
import { provisionalVerdict } from '../../analyses/provisional';
import { best } from '../../analyses/selection/best';
import { hasUnknownLength, Pool } from '../../analyses/study/pool';
import { withHistoryOf } from '../../analyses/study/run-verdict';
import { isWiderThanFile, type Member, type Study } from '../../analyses/study/study';
import { decidingRunOf } from '../../analyses/study/waiting';
import { annualiser, Dataset, Summary } from '../../analyses/values';
import { InputError, LimitError } from '../../base/errors';
import { estimateSharpes } from '../../inference/errors';
import { momentsOf, sharpeObstacle } from '../../inference/errors/moments';
import type { Backtest } from '../../readers/backtest';
import type { AnalysedStudy } from '../../rules/rule';

type Figures = Pick<AnalysedStudy, 'data' | 'estimates' | 'verdict' | 'provisional' | 'obstacle'>;

const NO_FIGURES: Figures = {
  data: null,
  estimates: null,
  verdict: null,
  provisional: null,
  obstacle: null,
};

function withUsableSeries(data: Dataset | Summary): Dataset | Summary {
  if (!(data instanceof Dataset)) return data;
  if (data.series.length === 0) throw new InputError('No column is left to judge as a strategy.');
  const obstacles = data.series.map(({ values }) => sharpeObstacle(momentsOf(values)));
  if (obstacles.every((obstacle) => obstacle !== null))
    throw new InputError(`${data.series[0].name} ${obstacles[0]}.`);
  return data.with({ series: data.series.filter((_, index) => obstacles[index] === null) });
}

function provisionalFigures(summary: Summary, level: number): Figures {
  const provisional = provisionalVerdict(
    (years) => summary.with({ observations: Math.round(years * annualiser(summary) ** 2) }),
    level,
  );
  return { ...NO_FIGURES, provisional, obstacle: provisional.conclusion };
}

function figuresOf(study: Study, pool: Pool, judged: Member): Figures {
  const { level } = judged;
  let data: Dataset | Summary | null = null;
  try {
    const whole = pool.dataFor(decidingRunOf(study, judged));
    if (whole instanceof Summary && hasUnknownLength(judged))
      return provisionalFigures(whole, level);
    data = withUsableSeries(whole);
    // Market prices were not chosen by anyone, so they get figures and no verdict.
    if (judged.backtest.purpose === 'market') return { ...NO_FIGURES, data };
    const estimates =
      data instanceof Dataset
        ? estimateSharpes(data.columns, { errors: 'robust', names: data.names })
        : null;
    // Given every trial, as in a script, it says which ones it had to leave out.
    const ofSearch = runWithDefaults(best, { data: whole, level });
    const verdict = withHistoryOf(
      ofSearch,
      study,
      judged,
      pool.columnOf(ofSearch.name, judged),
      data,
    );
    return { ...NO_FIGURES, data, estimates, verdict };
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof LimitError) throw error;
    return { ...NO_FIGURES, data, obstacle: error.message };
  }
}

/** The work done on one study as it stood. */
interface Work {
  readonly key: string;
  readonly study: Study;
  readonly pool: Pool;
  readonly figures: Map<Member, Figures>;
}

/** The latest work on a file alone and on the study that it opens. It goes when the reading does. */
const known = new WeakMap<Backtest, Map<boolean, Work>>();

function workOn(study: Study): Work {
  const { members, search, declaredTrials, extraTrials, setAside } = study;
  const key = JSON.stringify([
    search,
    declaredTrials,
    extraTrials,
    setAside,
    members.map(({ version, level, label, isPast, place }) => [
      version,
      level,
      label,
      isPast,
      place,
    ]),
  ]);
  const [{ backtest }, isAlone] = [members[0], !isWiderThanFile(study)];
  const slots = known.get(backtest) ?? new Map<boolean, Work>();
  known.set(backtest, slots);
  if (slots.get(isAlone)?.key !== key)
    slots.set(isAlone, { key, study, pool: new Pool(study), figures: new Map() });
  return slots.get(isAlone)!;
}

/**
 * The verdict on the best trial of the members that are asked about, allowing for the whole study,
 * and the figures that rules share.
 */
export function analyse(
  study: Study,
  isAsked: (member: Member) => boolean = () => true,
): AnalysedStudy {
  const { pool, figures, study: twin } = workOn(study);
  const candidates = twin.members.filter(
    ({ isPast }, index) => !isPast && isAsked(study.members[index]),
  );
  const leader = pool.leaderAmong(new Set(candidates));
  if (!figures.has(leader)) figures.set(leader, figuresOf(twin, pool, leader));
  const judged = study.members[twin.members.indexOf(leader)];
  return {
    ...figures.get(leader)!,
    study,
    judged,
    backtest: judged.backtest,
    level: judged.level,
    locate: (name) => pool.locate(name, leader),
  };
}
