import type { Backtest, Reading, ReadOptions } from '../backtest';

export function emptyBacktest(format: string): Backtest {
  return {
    format,
    purpose: 'backtest',
    kind: 'returns',
    unit: 'period',
    dates: null,
    periodsPerYear: null,
    series: [],
    others: [],
    trialTable: null,
    reported: [],
    notes: [],
    problems: [],
    layout: null,
  };
}

export const declined = (reason: string): Reading => ({ status: 'declined', reason });

/** A file that is meant as a backtest, but has no trials until the question is answered. */
export function asking(format: string, message: string, ...settings: ReadOptions[]): Reading {
  const question = { message, settings };
  return { status: 'read', backtest: { ...emptyBacktest(format), question } };
}
