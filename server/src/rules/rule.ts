import type { Provisional } from '../analyses/provisional';
import type { Verdict } from '../analyses/selection/verdict';
import type { Location, Member, Study } from '../analyses/study/study';
import type { Dataset, Summary } from '../analyses/values';
import type { SharpeEstimates } from '../inference/estimates';
import type { ScriptRun } from '../language';
import type { Backtest, Range, ReadOptions } from '../readers/backtest';

export const SEVERITIES = ['error', 'warning', 'information', 'hint'] as const;

export type Severity = (typeof SEVERITIES)[number];

export interface Finding {
  /** Plain text: the conclusion first, the figures last. */
  readonly message: string;
  /** A last sentence that repeats a result's own figures, for where that result is not in view. */
  readonly figures?: string;
  readonly range: Range;
  /** Settings that would each settle it. They become quick fixes. */
  readonly settings?: readonly ReadOptions[];
  /** A rule that may report the cause. This finding is then shown only if it is the more severe. */
  readonly explainedBy?: string;
}

/** A study has many files, so its findings say which. */
export interface StudyFinding extends Omit<Finding, 'range'> {
  readonly location: Location;
}

interface RuleBase {
  readonly code: string;
  readonly severity: Severity;
  /** One line: what it finds. */
  readonly summary: string;
  /** Markdown for the rule's page. */
  readonly documentation: {
    readonly when: string;
    readonly why: string;
    readonly remedy: string;
    readonly source?: string;
  };
}

/** A study with what the engine has worked out already, so that no rule does it again. */
export interface AnalysedStudy {
  readonly study: Study;
  /** The member whose best trial is judged. */
  readonly judged: Member;
  /** How that member was read. */
  readonly backtest: Backtest;
  readonly level: number;
  /**
   * The trials that can be laid beside the judged one and have a Sharpe ratio, in run order. The
   * study's others are in its `declaredTrials`. Null when there is none.
   */
  readonly data: Dataset | Summary | null;
  /** With robust errors, in the order of `data`. Null for summary figures. */
  readonly estimates: SharpeEstimates | null;
  readonly verdict: Verdict | null;
  /** In place of the verdict, for summary figures of unknown length. */
  readonly provisional: Provisional | null;
  /** Why there is no verdict. */
  readonly obstacle: string | null;
  /** Where a file names a series or a trial. */
  locate(name: string): Location;
}

/** About how one file was read, whatever study it belongs to. */
export interface ReadingRule extends RuleBase {
  readonly scope: 'reading';
  check(backtest: Backtest): readonly Finding[];
}

/** About the trials of a study. A lone file is a study of one. */
export interface StudyRule extends RuleBase {
  readonly scope: 'study';
  check(study: AnalysedStudy): readonly StudyFinding[];
}

export interface ScriptRule extends RuleBase {
  readonly scope: 'script';
  check(run: ScriptRun): readonly Finding[];
}

export type Rule = ReadingRule | StudyRule | ScriptRule;
