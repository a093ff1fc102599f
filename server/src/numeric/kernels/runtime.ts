import { BINARY } from './binary.generated';
import type { Kernels } from './kernels';
import { createPlainKernels } from './plain';

const PAGE_BYTES = 65_536;

export function createSimdKernels(): Kernels {
  const compiled = new WebAssembly.Module(new Uint8Array(BINARY));
  const { exports } = new WebAssembly.Instance(compiled, {
    normals: { exp: Math.exp, log: Math.log },
  });
  const memory = exports.memory as WebAssembly.Memory;
  return {
    ...(exports as unknown as Kernels),
    reserve(bytes) {
      const missing = bytes - memory.buffer.byteLength;
      if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
      return memory.buffer;
    },
  };
}

let loaded: Kernels | undefined;

export function fastestKernels(): Kernels {
  try {
    return (loaded ??= createSimdKernels());
  } catch {
    // No SIMD on this processor, or a cap on address space that WebAssembly cannot live under.
    return (loaded = createPlainKernels());
  }
}

export function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple;
}
