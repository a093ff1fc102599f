import { standingOf, type CheckedFile } from './checked-file';

/** The settings of which any one would lift what stands between a file and its verdict. */
export function waysToVerdict({ diagnostics }: CheckedFile) {
  return diagnostics.find(({ code }) => code === 'no-verdict')?.settings ?? [];
}

/** Whether the file lacks a verdict only for want of something that the user can tell. */
export function awaitsAnswer(checked: CheckedFile): boolean {
  const { verdict, provisional } = standingOf(checked);
  return verdict === null && (provisional !== null || waysToVerdict(checked).length > 0);
}
