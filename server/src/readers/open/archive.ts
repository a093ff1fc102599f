import { listNames } from '../../base/format';
import type { Reading, ReadRequest } from '../backtest';
import { declined } from '../build/question';
import { checkUnpackedSize, gunzip } from '../decode/containers/gzip';
import { isGzip, isZip } from '../decode/containers/signatures';
import { isResultFileName } from '../file-names';
import { FORMATS } from '../formats';
import { withoutPlaces } from './unplaced';
import { listZip, type ZipEntry } from '../decode/containers/zip';

const PACKED = /\.(gz|zip)$/i;
const CLUTTER = /(^|\/)(__MACOSX\/|\.)|\/$/;
/** Documents, Java archives and extensions are zip files too. */
const PACKAGE_PART = /^(\[Content_Types\]\.xml|mimetype|META-INF\/.*)$/;
const MOST_MEMBERS = 20;
const isWorkbook = (entries: readonly ZipEntry[]) =>
  entries.some(({ name }) => name === 'xl/workbook.xml');

/** Reads a file that came out of an archive. */
export type ReadMember = (request: ReadRequest) => Promise<Reading>;

export async function readGzip(request: ReadRequest, read: ReadMember): Promise<Reading> {
  const name = request.name.replace(/\.gz(ip)?$/i, '');
  if (/\.(tar|tgz)$/i.test(name)) return declined('Tar archives are not read. Unpack it first.');
  return readUnpacked(
    { ...request, name, bytes: await gunzip(request.bytes, 'The gzip file') },
    'gzip',
    read,
  );
}

export async function readZip(request: ReadRequest, read: ReadMember): Promise<Reading> {
  const entries = listZip(request.bytes);
  if (isWorkbook(entries)) {
    const [{ parseXlsx }, { readWorkbook }] = await Promise.all([
      import('../decode/containers/xlsx'),
      import('./workbook'),
    ]);
    return readWorkbook(await parseXlsx(entries), request);
  }
  const members = membersToTry(entries);
  if (members.length > MOST_MEMBERS)
    return declined('The archive holds many files. Unpack it first.');
  checkUnpackedSize(members.reduce((sum, { size }) => sum + size, 0));
  const insist = request.insist && members.length === 1;
  const readings: Reading[] = [];
  for (const member of members) {
    const name = member.name.replace(/^.*\//, '');
    readings.push(
      await readUnpacked({ ...request, name, insist, bytes: await member.read() }, 'zip', read),
    );
  }
  if (readings.length === 1) return readings[0];
  const results = members.filter((_, i) => readings[i].status !== 'declined');
  if (results.length === 1) return readings[members.indexOf(results[0])];
  if (results.length === 0) return declined('The archive holds no backtest.');
  // To read one of them would leave the other trials uncounted.
  const names = listNames(results.map(({ name }) => name));
  return declined(`The archive holds several backtests (${names}). Unpack it first.`);
}

function membersToTry(entries: readonly ZipEntry[]): ZipEntry[] {
  if (entries.some(({ name }) => PACKAGE_PART.test(name))) return [];
  const files = entries.filter(({ name }) => !CLUTTER.test(name));
  // pandas names the only member after the archive, which may leave it with no extension.
  if (files.length === 1 && /^[^.]*$|\.txt$/i.test(files[0].name)) return files;
  const results = files.filter(({ name }) => FORMATS.some(({ member }) => member?.test(name)));
  return results.length > 0
    ? results
    : files.filter(({ name }) => isResultFileName(name) && !PACKED.test(name));
}

async function readUnpacked(
  request: ReadRequest,
  packing: string,
  read: ReadMember,
): Promise<Reading> {
  const { bytes } = request;
  if (isGzip(bytes) || (isZip(bytes) && !isWorkbook(listZip(bytes))))
    return declined('An archive within an archive is not read. Unpack it first.');
  const reading = withoutPlaces(await read({ ...request, memo: undefined }), request.name);
  if (reading.status !== 'read') return reading;
  const { backtest } = reading;
  return {
    status: 'read',
    backtest: { ...backtest, format: `${backtest.format} (${packing})` },
  };
}
