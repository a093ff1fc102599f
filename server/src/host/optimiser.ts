import { DISK } from './disk';

/** Node 20's. Later versions have a quicker optimiser in between, and no such flag. */
const HAS_ONE_OPTIMISER = process.versions.v8.startsWith('11.3.');

/** Bytes of code that a function runs between looks at whether to optimise it. */
const USUAL_BUDGET = 66 * 1024;
const PATIENT_BUDGET = 8 * USUAL_BUDGET;

/** Less than this is done too soon to repay the loading of `node:v8`. */
const LONG_TASK = { files: 8, bytes: 2 ** 19 };

const isLong = (files: readonly string[]) =>
  files.length >= LONG_TASK.files ||
  files.reduce((sum, file) => sum + (DISK.stat(file)?.size ?? 0), 0) >= LONG_TASK.bytes;

/**
 * Runs a one-off task on these files with V8 slower to optimise. It would otherwise spend a quarter of a check's CPU
 * time on functions that have finished, while the hot loops wait in its queue.
 */
export async function optimisingOnlyHotCode<Value>(
  files: readonly string[],
  task: () => Promise<Value>,
): Promise<Value> {
  if (!HAS_ONE_OPTIMISER || !isLong(files)) return task();
  const { setFlagsFromString } = await import('node:v8');
  setFlagsFromString(`--interrupt-budget=${PATIENT_BUDGET}`);
  try {
    return await task();
  } finally {
    // Saved code, ours and Node's, loads only under the flags that it was compiled with.
    setFlagsFromString(`--interrupt-budget=${USUAL_BUDGET}`);
  }
}
