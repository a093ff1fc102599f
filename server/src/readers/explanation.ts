import type { Backtest, ColumnRole } from './backtest';

/** Every column that the reading knows of, with its role. */
export function columnRolesOf({ explanation, series, others, assumption }: Backtest): ColumnRole[] {
  return [
    ...(explanation?.columns ?? []),
    ...series.map(({ name }): ColumnRole => ({
      name,
      role: 'trial',
      ...(assumption && { reason: assumption }),
    })),
    ...others.map(({ name, role, reason }) => ({ name, role, reason })),
  ];
}
