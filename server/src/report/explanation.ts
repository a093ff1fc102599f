import { listNames } from '../base/format';
import type { Backtest, ColumnRole, Reading, Weighed } from '../readers/backtest';
import { columnRolesOf } from '../readers/explanation';
import type { DataReading } from './checked-file';
import { logLine } from './plain-text';
import { frequencyInWords, headline, readingOf } from './reading';

/** How a file was read and why. The fields are those of the command's JSON. */
export interface FileExplanation {
  readonly path: string;
  /** Why nothing was read, or the question that stands in the way. */
  readonly reason: string | null;
  readonly data: DataReading | null;
  readonly columns: readonly ColumnRole[];
  /** Null for a known tool's format, and where no reading won. */
  readonly chosen: Weighed | null;
  readonly rejected: readonly Weighed[];
  /** Which files it is judged with, or kept apart from, and why. Null if there is nothing to say. */
  readonly study: { readonly name: string; readonly notes: readonly string[] } | null;
}

type Block = [heading: string, lines: readonly string[]];

const MOST_NAMES = 8;

export function explanationOf(
  path: string,
  reading: Exclude<Reading, { status: 'failed' }>,
  study: FileExplanation['study'] = null,
): FileExplanation {
  const backtest: Backtest | null = reading.status === 'read' ? reading.backtest : null;
  const { chosen = null, rejected = [] } =
    (reading.status === 'read' ? reading.backtest : reading).explanation ?? {};
  return {
    path,
    reason: reading.status === 'declined' ? reading.reason : (backtest?.question?.message ?? null),
    data: backtest && readingOf(backtest),
    columns: backtest ? columnRolesOf(backtest) : [],
    chosen,
    rejected,
    study,
  };
}

/** The reading and the strongest evidence for it, in one sentence. */
export function groundsOf({ explanation }: Backtest): string | null {
  const chosen = explanation?.chosen;
  const strongest = chosen?.evidence.toSorted((a, b) => b.weight - a.weight).at(0);
  return chosen && strongest ? `Each row is ${chosen.reading}: ${strongest.text}.` : null;
}

function columnLines(columns: readonly ColumnRole[]): string[] {
  const groups = new Map<string, ColumnRole[]>();
  for (const column of columns) {
    const key = `${column.role} ${column.reason}`;
    if (!groups.get(key)?.push(column)) groups.set(key, [column]);
  }
  const width = Math.max(...[...groups.values()].map(([{ role }]) => role.length));
  return [...groups.values()].map((group) => {
    const [{ role, reason }] = group;
    const names = listNames(
      group.map(({ name }) => name || '(no name)'),
      MOST_NAMES,
    );
    return `${role.padEnd(width)}  ${names}${reason ? `: ${reason}` : ''}`;
  });
}

function evidenceLines({ evidence }: Weighed): string[] {
  return evidence.map(
    ({ weight, text }) => `${weight < 0 ? '−' : '+'}${Math.abs(weight)}  ${text}`,
  );
}

export function explanationText(explanation: FileExplanation): string {
  const { path, reason, data, columns, chosen, rejected, study } = explanation;
  const weighed = (lead: string, each: Weighed): Block => [
    `${lead}: each row is ${each.reading} (score ${each.score})`,
    evidenceLines(each),
  ];
  const blocks: Block[] = [
    data
      ? [
          `${path}: ${headline(data)} · ${frequencyInWords(data)}`,
          [`Format: ${data.format}.`, ...data.notes, ...(reason ? [reason] : [])],
        ]
      : [`${path}: skipped`, reason ? [reason] : []],
    ...(columns.length > 0 ? [['Columns', columnLines(columns)] as Block] : []),
    ...(chosen ? [weighed('Chosen', chosen)] : []),
    ...rejected
      .filter(({ evidence }) => evidence.length > 0)
      .map((each) => weighed('Rejected', each)),
    ...(study ? [[`Study: ${study.name}`, study.notes] as Block] : []),
  ];
  const paragraphs = blocks.map(([heading, lines]) =>
    [heading, ...lines.map((line) => `  ${line}`)].map(logLine).join('\n'),
  );
  return `${paragraphs.join('\n\n')}\n`;
}
