// Runs that give no trial until the user gives a setting.
import type { Backtest, ReadOptions } from '../../readers/backtest';
import { presentIn, type Member, type Study } from './study';

/** The settings of which any one would let a file give its trials. Empty if it needs none, or none would do. */
export function answersFor({ question, trialTable }: Backtest): readonly ReadOptions[] {
  const candidates = trialTable?.sharpeColumn === null ? trialTable.candidates : [];
  return question?.settings ?? candidates.map((name) => ({ sharpe_column: name }));
}

export function awaitsSetting({ backtest }: Pick<Member, 'backtest'>): boolean {
  return answersFor(backtest).length > 0;
}

/** A run that awaits a setting, if half of them do. A verdict on the rest would miss too much. */
export function heldUpBy(runs: readonly Member[]): Member | undefined {
  const waiting = runs.filter(awaitsSetting);
  return 2 * waiting.length >= runs.length ? waiting[0] : undefined;
}

/** The run whose reading decides whether the judged one gets a verdict. */
export function decidingRunOf(study: Study, judged: Member): Member {
  return awaitsSetting(judged) ? judged : (heldUpBy(presentIn(study)) ?? judged);
}
