// V8 is tuned for programs that go on running. These flags suit it to one that checks and exits.
import { setCancellationProbe } from '../base/cancellation';

/** Node 20's. Flags differ from one version to the next, and later ones have a quicker optimiser. */
const IS_KNOWN_V8 = process.versions.v8.startsWith('11.3.');

type Flags = readonly { readonly wanted: string; readonly usual: string }[];

/** Otherwise a quarter of the CPU time goes on functions that have finished, while hot loops wait. */
const THROUGHOUT: Flags = [
  { wanted: '--interrupt-budget=540672', usual: '--interrupt-budget=67584' },
];

/** A small check is over before machine code, more room for young objects or helpers repay the making. */
const AT_FIRST: Flags = [
  { wanted: '--no-opt', usual: '--opt' },
  { wanted: '--no-sparkplug', usual: '--sparkplug' },
  { wanted: '--wasm-tiering-budget=18000000', usual: '--wasm-tiering-budget=1800000' },
  { wanted: '--regexp-tier-up-ticks=50', usual: '--regexp-tier-up-ticks=1' },
  { wanted: '--semi-space-growth-factor=1', usual: '--semi-space-growth-factor=2' },
  { wanted: '--no-parallel-scavenge', usual: '--parallel-scavenge' },
];
const FIRST_MILLISECONDS = 70;

/** Runs a process's one task with V8 tuned for it. No result depends on this. */
export async function tunedForOneTask<Value>(task: () => Promise<Value>): Promise<Value> {
  if (!IS_KNOWN_V8) return task();
  const { setFlagsFromString } = await import('node:v8');
  function set(flags: Flags, to: 'wanted' | 'usual'): void {
    for (const flag of flags) setFlagsFromString(flag[to]);
  }
  set([...THROUGHOUT, ...AT_FIRST], 'wanted');
  // No timer can fire while the task runs, but its long loops ask whether to go on.
  const until = Date.now() + FIRST_MILLISECONDS;
  setCancellationProbe(() => {
    if (Date.now() > until) {
      set(AT_FIRST, 'usual');
      setCancellationProbe(() => false);
    }
    return false;
  });
  try {
    return await task();
  } finally {
    // Saved code, ours and Node's, loads only under the flags that it was compiled with.
    set([...THROUGHOUT, ...AT_FIRST], 'usual');
  }
}
