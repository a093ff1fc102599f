import { provisionalInWords } from '../../analyses/provisional';
import type { Verdict } from '../../analyses/selection/verdict';
import { confirmingRowsOf, isRunVerdict } from '../../analyses/study/run-verdict';
import { counted, formatFixed, formatPercent, formatProbability } from '../../base/format';
import { isFailure, type Diagnostic } from '../checked-file';
import { headlineOf } from '../verdict-words';
import { leadingFigures } from './highlights';
import { markup, type Content } from './markup';
import { bullets, callout, message, note, section, tiles, type Tile } from './parts';
import type { Subject } from './subject';

/** Their messages are the verdict, or the reason for none, which the page opens with. */
export const VERDICT_RULES = new Set(['selection-bias', 'not-significant', 'no-verdict']);

function withoutVerdict({ analysed: { provisional }, checked: { reason } }: Subject): Content {
  if (provisional) {
    const heading = `Provisional: ${provisionalInWords(provisional).toLowerCase()}`;
    const caution = 'The results do not say how long the backtest was, so this is no verdict yet.';
    return callout('doubt', heading, provisional.conclusion, [caution]);
  }
  return reason
    ? callout('plain', 'No verdict', reason, [])
    : callout(
        'plain',
        'Market data',
        'Nobody chose these from many trials, so they get figures and no verdict.',
        [],
      );
}

function boundOf(
  label: string,
  { sharpe, lower }: Pick<Verdict, 'sharpe' | 'lower'>,
  level: number,
): Tile[] {
  return [
    { label, figure: formatFixed(sharpe) },
    { label: `Its ${formatPercent(level)} lower bound`, figure: formatFixed(lower) },
  ];
}

export function benchmarkSection({ benchmark, level }: Verdict): Content {
  if (benchmark === null) return null;
  const { name, beta, significant } = benchmark;
  return section(
    'Beyond the benchmark',
    markup`<p>With its exposure to ${name} taken out, what is left ${significant ? 'is significantly' : 'is not shown to be'} above zero.</p>`,
    tiles([
      ...boundOf('Sharpe ratio of what is left', benchmark, level),
      { label: 'Its p-value', figure: formatProbability(benchmark.p_value) },
      { label: 'Exposure (beta)', figure: formatFixed(beta) },
    ]),
  );
}

/** The evidence of the rows that a recorded run has gained since. */
function unseenSection(verdict: Verdict): Content {
  if (!isRunVerdict(verdict) || verdict.unseen === null) return null;
  const { observations, from } = verdict.unseen;
  return section(
    'On unseen dates',
    note(
      `The ${counted(observations, 'return')} ${from === null ? 'added' : `from ${from}`} played no part in the search, and a run that only gains rows is no new trial. The bounds are wide because they hold however often you look.`,
    ),
    tiles([
      ...boundOf('Sharpe ratio on them', verdict.unseen, verdict.level),
      { label: 'Its upper bound', figure: formatFixed(verdict.unseen.upper) },
      { label: 'State', figure: verdict.unseen.state },
    ]),
  );
}

function otherFindings({ checked }: Subject, said: readonly string[]): Content {
  const items = checked.diagnostics
    .filter((finding) => !VERDICT_RULES.has(finding.code) && !said.includes(finding.message))
    .map(
      (finding) =>
        markup`<strong class="${isFailure(finding) ? 'flag' : ''}">${finding.code}</strong> ${message(finding.message)}`,
    );
  return items.length > 0 && section('Also found', bullets(items));
}

/** The figures that bear out the headline come first, so that others do not seem to contradict it. */
function figureSections(verdict: Verdict, finding: Diagnostic | null): Content {
  const [own, unseen, benchmark] = [leadingFigures, unseenSection, benchmarkSection].map((draw) =>
    draw(verdict),
  );
  if (finding) {
    const plain = section('At face value', note(verdict.conclusion), own);
    if (finding.code === 'no-edge-over-benchmark') return [benchmark, plain, unseen];
    return finding.code === 'live-shortfall'
      ? [unseen, plain, benchmark]
      : [plain, unseen, benchmark];
  }
  return confirmingRowsOf(verdict)
    ? [unseen, section('The backtest as a whole', own), benchmark]
    : [own, unseen, benchmark];
}

/** The worst finding, the verdict's figures, and the other findings. */
export function verdictSections(subject: Subject): Content {
  const { verdict, diagnostics } = subject.checked;
  if (verdict === null) return [withoutVerdict(subject), otherFindings(subject, [])];
  const isLatest = subject.analysed.data?.search.current === verdict.name;
  const headline = headlineOf(verdict, diagnostics, isLatest ? 'This run' : undefined);
  return [
    callout(headline.isGood ? 'good' : 'doubt', headline.words, headline.message, verdict.cautions),
    figureSections(verdict, headline.finding),
    otherFindings(subject, [headline.message, verdict.conclusion]),
  ];
}
