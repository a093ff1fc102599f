export const MINUS = 0x2d;
export const ZERO = 0x30;

export function isDigit(byte: number): boolean {
  return (byte - ZERO) >>> 0 < 10;
}
