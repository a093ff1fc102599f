import { provisionalInWords } from '../analyses/provisional';
import { counted, formatCount } from '../base/format';
import type { CheckedFile, CheckedStudy, Diagnostic, Judgement } from './checked-file';
import { headline, kindInWords } from './reading';
import { headlineOf } from './verdict-words';

/** "Run 7 of 40 in runs/*.csv", or null for a file that stands alone. */
export function placeInWords({ study, run }: CheckedFile): string | null {
  if (study === null || run === null) return null;
  return study.isOneFile
    ? `Run ${formatCount(run)} of this file`
    : `Run ${formatCount(run)} of ${formatCount(study.runs)} in ${study.name}`;
}

/** "40 runs · 2,520 days · equity curves". */
export function studyInWords({ runs, data, verdict, provisional }: CheckedStudy): string {
  if (data.names.length === 0) return `${counted(runs, 'run')} · ${headline(data)}`;
  const trials = (verdict ?? provisional)?.trials ?? runs;
  return [
    counted(runs, 'run'),
    ...(trials === runs ? [] : [counted(trials, 'trial')]),
    ...(data.observations === null ? [] : [counted(data.observations, data.unit)]),
    kindInWords(data),
  ].join(' · ');
}

/** Whether the files that were asked about hold the study's best trial. */
export function holdsWinner({ winner, standing }: CheckedStudy): boolean {
  return winner?.path === standing.winner?.path;
}

/** What a lens, a status bar or a list says of a file or a study. */
export interface AnswerWords {
  readonly label: string;
  /** The same in full sentences, with figures. */
  readonly detail: string;
  /** Null when there is no verdict. */
  readonly significant: boolean | null;
}

function judgementInWords(
  { verdict, provisional, reason }: Judgement,
  diagnostics: readonly Diagnostic[],
  subject?: string,
): AnswerWords {
  if (provisional)
    return {
      label: provisionalInWords(provisional),
      detail: provisional.conclusion,
      significant: null,
    };
  if (verdict === null) return { label: 'No verdict', detail: reason ?? '', significant: null };
  const { label, message, finding } = headlineOf(verdict, diagnostics, subject);
  return {
    label,
    detail: [message, ...verdict.cautions].join(' '),
    significant: verdict.significant && finding === null,
  };
}

/** Where even the best run fails, that is the news. Otherwise it is how this run stands. */
function runInWords(study: CheckedStudy, diagnostics: readonly Diagnostic[]): AnswerWords {
  if (holdsWinner(study))
    return judgementInWords(study.standing, diagnostics, study.isOneFile ? 'It' : 'Best');
  const own = judgementInWords(study.standing, diagnostics, 'This run');
  const best = judgementInWords(study, [], 'Best');
  return {
    label: best.significant === false && !own.significant ? best.label : own.label,
    detail: `${own.detail} The best run: ${study.verdict?.conclusion ?? best.detail}`,
    significant: own.significant,
  };
}

/** For a run of a study, "Run 7 of 40 in runs/*.csv · best may be luck (p = 0.31)". */
export function answerInWords(file: CheckedFile): AnswerWords {
  const { study, diagnostics } = file;
  const place = placeInWords(file);
  if (study === null || place === null) return judgementInWords(file, diagnostics);
  const { label, detail, significant } = runInWords(study, diagnostics);
  return {
    label: `${place} · ${label[0].toLowerCase()}${label.slice(1)}`,
    detail: [detail, ...study.notes].join(' '),
    significant,
  };
}
