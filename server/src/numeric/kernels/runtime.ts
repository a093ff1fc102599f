import { BINARY } from './binary.generated';
import type { Kernels } from './kernels';
import { createPlainKernels } from './plain';

const PAGE_BYTES = 65_536;

let compiled: WebAssembly.Module | undefined;

/** The kernels, with a memory of their own. Null where they cannot run. */
export function instantiate(): WebAssembly.Exports | null {
  try {
    compiled ??= new WebAssembly.Module(Buffer.from(BINARY, 'base64'));
    return new WebAssembly.Instance(compiled, { normals: { exp: Math.exp, log: Math.log } })
      .exports;
  } catch {
    // No SIMD on this processor, or a cap on address space that WebAssembly cannot live under.
    return null;
  }
}

export function createSimdKernels(): Kernels | null {
  const exports = instantiate();
  if (!exports) return null;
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
  return (loaded ??= createSimdKernels() ?? createPlainKernels());
}

export function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple;
}
