import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { COMMAND } from '../support/command';
import { folderWith, LUCKY, sweepCsv } from '../support/folder';

const times = (count: number, text: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => text(index));

/** Gzip members may be joined, so this unpacks to over 1 GiB without ever being built. */
function gzipBomb(): Buffer {
  const member = gzipSync('2020-01-01,0.01\n'.repeat(2 ** 20));
  return Buffer.concat([gzipSync('date,returns\n'), ...Array(65).fill(member)]);
}

const wide = () =>
  `date,${times(100_200, (i) => `s${i}`)}\n${times(3, (day) => `2020-01-0${day + 1},${times(100_200, (i) => `0.0${i + day}`)}\n`).join('')}`;
const day = (index: number) => new Date(index * 864e5).toISOString().slice(0, 10);
const sparse = () =>
  `date,strategy,return\n${times(80_000, (i) => `${day((i >> 2) + (i & 3))},s${i >> 2},${Math.sin(i * i) / 100}\n`).join('')}`;

/** A cap on data, not on address space, of which Node reserves more than this before it starts. */
function cappedAt1GB(root: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(
    'sh',
    ['-c', 'ulimit -d 976562 && exec "$@"', 'sh', process.execPath, COMMAND, ...args],
    { cwd: root, encoding: 'utf8' },
  );
  return { status, output: stdout + stderr };
}

const onLinux = test.skipIf(process.platform !== 'linux');

onLinux.each([
  ['huge.csv', () => LUCKY, 2, '1 GiB'],
  ['bomb.csv.gz', gzipBomb, 2, '1 GiB'],
  ['wide.csv', wide, 2, '100,000'],
  ['sparse.csv', sparse, 2, '1 GiB'],
  ['returns.json', () => '['.repeat(5e6), 2, '200'],
  [
    'passes.xml',
    () =>
      `<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">${'<a>'.repeat(1e6)}`,
    2,
    '200',
  ],
  ['deep.sharpe', () => `show ${'('.repeat(1e5)}`, 1, '200'],
  ['long.sharpe', () => 'show 1\n'.repeat(2e5), 2, '1 MiB'],
])('%s is refused within 1 GB of memory', (name, content, status, limit) => {
  const { root, at } = folderWith({ [name]: content() });
  if (name === 'huge.csv') truncateSync(at(name), 2 ** 30 + 1);
  expect(cappedAt1GB(root, 'check', name)).toEqual({
    status,
    output: expect.stringContaining(limit),
  });
});

onLinux('each analysis that compares all pairs refuses 20,000 series within 1 GB of memory', () => {
  const names = ['posthoc', 'equal', 'markowitz', 'optimal', 'confidence_set'];
  const { root } = folderWith({
    'a.csv': sweepCsv(Array(20_000).fill(0), 30),
    'a.sharpe': names.map((name) => `show ${name}(load("a.csv"))\n`).join(''),
  });
  const { status, output } = cappedAt1GB(root, 'check', 'a.sharpe');
  expect(status).toBe(1);
  for (const line of names.keys())
    expect(output).toMatch(new RegExp(`^a.sharpe:${line + 1}:\\d+: error .*20,000`, 'm'));
});
