// The same streams as @stdlib's improved ziggurat, which is the test oracle. That library brings
// 150 kB of argument checks, which take longer to load than a small file's simulation takes to run.

export const DEFAULT_SEED = 1;

export interface Random {
  /** In [0, 1). */
  uniform(): number;
  /** A whole number in [0, limit). */
  integer(limit: number): number;
  normal(): number;
}

export const STATE_WORDS = 624;
const TWIST_OFFSET = 397;

/** The first state of the Mersenne Twister MT19937. */
export function stateOf(seed: number, stream = 0): Int32Array {
  const key = [0x5ca1ab1e, seed >>> 0, stream >>> 0];
  const state = new Int32Array(STATE_WORDS);
  const mixed = (i: number, by: number) => Math.imul(state[i - 1] ^ (state[i - 1] >>> 30), by);
  state[0] = 19_650_218;
  for (let i = 1; i < STATE_WORDS; i++) state[i] = mixed(i, 1_812_433_253) + i;
  for (let step = 0; step < 2 * STATE_WORDS - 1; step++) {
    const i = 1 + (step % (STATE_WORDS - 1));
    const j = step % key.length;
    if (step < STATE_WORDS) state[i] = (state[i] ^ mixed(i, 1_664_525)) + key[j] + j;
    else state[i] = (state[i] ^ mixed(i, 1_566_083_941)) - i;
    if (i === STATE_WORDS - 1) state[0] = state[i];
  }
  state[0] = 1 << 31;
  return state;
}

/** Advances the state, and writes its next words. */
function twist(state: Int32Array, words: Int32Array): void {
  for (let i = 0; i < STATE_WORDS; i++) {
    const joined = (state[i] & (1 << 31)) | (state[(i + 1) % STATE_WORDS] & ~(1 << 31));
    let word = state[(i + TWIST_OFFSET) % STATE_WORDS] ^ (joined >>> 1);
    state[i] = word ^= -(joined & 1) & (0x9908b0df | 0);
    word ^= word >>> 11;
    word ^= (word << 7) & (0x9d2c5680 | 0);
    word ^= (word << 15) & (0xefc60000 | 0);
    words[i] = word ^ (word >>> 18);
  }
}

const LAYERS = 128;
const LAYER_AREA = 9.91256303526217e-3;
const TAIL_START = 3.442619855899;

const density = (x: number) => Math.exp(-0.5 * x * x);

/** The right edges of the ziggurat's layers, which have equal areas, from the bottom up. */
export const EDGES = new Float64Array(LAYERS + 1);
EDGES.set([LAYER_AREA / density(TAIL_START), TAIL_START]);
for (let i = 2; i < LAYERS; i++)
  EDGES[i] = Math.sqrt(-2 * Math.log(LAYER_AREA / EDGES[i - 1] + density(EDGES[i - 1])));

/** A normal that is known to exceed TAIL_START. */
function drawTail(uniform: () => number): number {
  for (;;) {
    const x = Math.log(uniform()) / TAIL_START;
    if (-2 * Math.log(uniform()) >= x * x) return TAIL_START - x;
  }
}

/** Each `stream` of a seed is independent. */
export function createRandom(seed: number, stream = 0): Random {
  return randomFrom(stateOf(seed, stream));
}

export function randomFrom(state: Int32Array): Random {
  const words = new Int32Array(STATE_WORDS);
  let used = STATE_WORDS;

  function word(): number {
    if (used === STATE_WORDS) {
      twist(state, words);
      used = 0;
    }
    return words[used++];
  }

  const uniform = () => ((word() >>> 5) * 2 ** 26 + (word() >>> 6)) / 2 ** 53;

  function normal(): number {
    for (;;) {
      const share = 2 * uniform() - 1;
      const layer = word() & (LAYERS - 1);
      const edge = EDGES[layer];
      const inner = EDGES[layer + 1];
      const x = share * edge;
      if (Math.abs(share) < inner / edge) return x;
      if (layer === 0) return Math.sign(share) * drawTail(uniform);
      const bottom = Math.exp(-0.5 * (edge * edge - x * x));
      const top = Math.exp(-0.5 * (inner * inner - x * x));
      if (top + uniform() * (bottom - top) < 1) return x;
    }
  }

  return { uniform, normal, integer: (limit) => Math.floor(uniform() * limit) };
}
