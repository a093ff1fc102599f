import { BINARY } from './binary.generated';
import type { Kernels } from './kernels';
import { createPlainKernels } from './plain';

const PAGE_BYTES = 65_536;

/**
 * It costs nothing until it is touched. Growing the memory detaches its buffer, and V8 then throws
 * away all the code that it has optimised for typed arrays.
 */
const FIRST_BYTES = 2 ** 24;

let compiled: WebAssembly.Module | undefined;

/** The kernels, with a memory of their own. Null where they cannot run. */
export function instantiate(bytes: number) {
  try {
    compiled ??= new WebAssembly.Module(Buffer.from(BINARY, 'base64'));
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    return { exports: new WebAssembly.Instance(compiled, { env: { memory } }).exports, memory };
  } catch {
    // No SIMD on this processor, or a cap on address space that WebAssembly cannot live under.
    return null;
  }
}

export function createSimdKernels(): Kernels | null {
  const instance = instantiate(FIRST_BYTES);
  if (!instance) return null;
  const { exports, memory } = instance;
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
