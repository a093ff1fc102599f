import type { Buffer } from 'node:buffer';

export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;

export function isDigit(byte: number): boolean {
  return (byte - ZERO) >>> 0 < 10;
}

export function skipDigits(bytes: Buffer, start: number, end: number): number {
  let at = start;
  while (at < end && isDigit(bytes[at])) at++;
  return at;
}
