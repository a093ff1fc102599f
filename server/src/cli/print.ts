import { fstatSync, writeSync } from 'node:fs';

const STANDARD_OUTPUT = 1;

let stream: NodeJS.WriteStream | undefined;

/** A reader such as `head` may close the pipe early, which is no fault of the command. */
export function outputStream(): NodeJS.WriteStream {
  return (stream ??= process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  }));
}

/** The count of bytes that were taken at once. A terminal on Windows needs the stream's encoding. */
function writeDirectly(bytes: Uint8Array): number {
  try {
    const isConsole =
      process.platform === 'win32' && fstatSync(STANDARD_OUTPUT).isCharacterDevice();
    return isConsole ? 0 : writeSync(STANDARD_OUTPUT, bytes);
  } catch {
    // The stream waits for a full pipe, and reports any real fault.
    return 0;
  }
}

/** Loading Node's streams is a tenth of the work on a small file, so it is put off while it can be. */
export function print(text: string): void {
  const bytes = Buffer.from(text);
  const written = stream ? 0 : writeDirectly(bytes);
  if (written < bytes.length) outputStream().write(bytes.subarray(written));
}
