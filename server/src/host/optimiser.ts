import { setFlagsFromString } from 'node:v8';

/** Node 20's. Later versions have a quicker optimiser in between, and no such flag. */
const HAS_ONE_OPTIMISER = process.versions.v8.startsWith('11.3.');

/** Bytes of code that a function runs between looks at whether to optimise it. */
const USUAL_BUDGET = 66 * 1024;
const PATIENT_BUDGET = 8 * USUAL_BUDGET;

/**
 * Runs a one-off task with V8 slower to optimise. It would otherwise spend a quarter of a check's CPU
 * time on functions that have finished, while the hot loops wait in its queue.
 */
export async function optimisingOnlyHotCode<Value>(task: () => Promise<Value>): Promise<Value> {
  if (!HAS_ONE_OPTIMISER) return task();
  setFlagsFromString(`--interrupt-budget=${PATIENT_BUDGET}`);
  try {
    return await task();
  } finally {
    // Saved code, ours and Node's, loads only under the flags that it was compiled with.
    setFlagsFromString(`--interrupt-budget=${USUAL_BUDGET}`);
  }
}
