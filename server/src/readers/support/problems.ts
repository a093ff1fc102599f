import { formatCount } from '../../base/format';
import type { Problem, ProblemCode, Range, ReadOptions } from '../backtest';

const SHOWN = 5;

const THE_REST: Record<ProblemCode, string> = {
  'bad-cell': 'more cells or rows cannot be read, from this one on',
  'missing-values': 'more series have gaps',
  'duplicate-dates': 'more rows repeat a date, from this one on',
  'constant-series': 'more series never change, and are left out',
  'duplicate-series': 'more series repeat others, and are left out',
  'ambiguous-reading': 'more columns could be read in another way',
};

/** Keeps the first few problems of each code and counts the rest. */
export class Problems {
  private readonly byCode = new Map<ProblemCode, { kept: Problem[]; count: number }>();

  /** `describe` is called only for the few that are kept, since finding a range takes time. */
  add(code: ProblemCode, describe: () => Omit<Problem, 'code'>, count = 1): void {
    const entry = this.byCode.get(code) ?? { kept: [], count: 0 };
    this.byCode.set(code, entry);
    entry.count += count;
    if (entry.kept.length <= SHOWN) entry.kept.push({ code, ...describe() });
  }

  addAll(problems: readonly (Problem | undefined)[]): this {
    for (const problem of problems)
      if (problem) this.add(problem.code, () => problem, problem.count);
    return this;
  }

  list(): Problem[] {
    return [...this.byCode].flatMap(([code, { kept, count }]) => {
      if (count === kept.length || kept.length <= SHOWN) return kept;
      const rest = count - SHOWN;
      const message = `${formatCount(rest)} ${THE_REST[code]}.`;
      return [...kept.slice(0, SHOWN), { code, message, range: kept[SHOWN].range, count: rest }];
    });
  }
}

/** Each of `settings` would settle it. */
export function doubt(message: string, range: Range, ...settings: ReadOptions[]): Problem {
  return { code: 'ambiguous-reading', message, range, ...(settings[0] && { settings }) };
}

export function capProblems(problems: readonly Problem[]): Problem[] {
  return new Problems().addAll(problems).list();
}

/** A cell's text for a message: quoted, on one line, and short. */
export function quoted(text: string): string {
  const line = text.slice(0, 41).replace(/\s+/g, ' ');
  return `"${text.length > 40 ? `${line.slice(0, 39)}…` : line}"`;
}
