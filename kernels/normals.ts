// numeric/random.ts explains the method, and gives the same numbers but for the last bit of
// about one in a million, where the logarithms differ.
const STATE_BYTES = 624 * 4;
const TWIST_BYTES = 397 * 4;

let state: usize = 0;
let next: usize = 0;

/** Without a division, which the first compiler would not remove. */
function wrapped(offset: usize): usize {
  return offset < <usize>STATE_BYTES ? offset : offset - STATE_BYTES;
}

function word(): u32 {
  const at = state + next;
  const far = load<u32>(state + wrapped(next + TWIST_BYTES));
  next = wrapped(next + 4);
  const joined = (load<u32>(at) & 0x80000000) | (load<u32>(state + next) & 0x7fffffff);
  let bits = far ^ (joined >>> 1) ^ ((joined & 1) * 0x9908b0df);
  store<u32>(at, bits);
  bits ^= bits >>> 11;
  bits ^= (bits << 7) & 0x9d2c5680;
  bits ^= (bits << 15) & 0xefc60000;
  return bits ^ (bits >>> 18);
}

function uniform(): f64 {
  return (<f64>(word() >>> 5) * 67_108_864 + <f64>(word() >>> 6)) / 9_007_199_254_740_992;
}

function drawTail(start: f64): f64 {
  while (true) {
    const x = Math.log(uniform()) / start;
    if (-2 * Math.log(uniform()) >= x * x) return start - x;
  }
}

function normal(edges: usize): f64 {
  while (true) {
    const share = 2 * uniform() - 1;
    const layer = <usize>(word() & 127);
    const edge = load<f64>(edges + layer * 8);
    const inner = load<f64>(edges + layer * 8, 8);
    const x = share * edge;
    if (abs(share) < inner / edge) return x;
    if (layer === 0) return copysign(drawTail(inner), share);
    const bottom = Math.exp(-0.5 * (edge * edge - x * x));
    const top = Math.exp(-0.5 * (inner * inner - x * x));
    if (top + uniform() * (bottom - top) < 1) return x;
  }
}

/**
 * Writes `count` standard normals to `out`, as doubles. `seeded` holds the first state of a
 * Mersenne Twister, and `edges` the 129 edges of the ziggurat.
 */
export function fillNormals(seeded: usize, edges: usize, out: usize, count: usize): void {
  state = seeded;
  next = 0;
  for (let i: usize = 0; i < count; i++) store<f64>(out + i * 8, normal(edges));
}
