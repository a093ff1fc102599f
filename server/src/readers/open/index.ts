import { LimitError } from '../../base/errors';
import type { Reading, ReadRequest } from '../backtest';
import type { ReadMember } from './archive';
import { declined } from '../build/question';
import { decodeText } from '../decode/text/decode';
import { Malformed } from '../decode/containers/malformed';
import { isCompoundFile, isGzip, isParquet, isZip } from '../decode/containers/signatures';
import { hasResultName, hasToolSigns, HEAD_LENGTH, mayBeBacktest } from './sniff';

/** The longest text that the JavaScript engine holds is just under 512 MiB. */
const MAX_TEXT_BYTES = 500 << 20;

const JSON_NAME = /\.(json|jsonl|ndjson|fthypt)$/i;
const JSON_START = /^\s*(\{\s*"|\[\s*(\{\s*"|\[))/;
const MARKUP_NAME = /\.(xml|html?)$/i;
/** Not any tag: MetaTrader's price files start with "<DATE>". */
const MARKUP_START = /^\s*<(\?xml|!doctype|!--|html|table|workbook)/i;

/** Reads anything but delimited text, for which it gives null. Each parser is loaded on first use. */
export async function readContainer(
  request: ReadRequest,
  readMember: ReadMember,
): Promise<Reading | null> {
  const { bytes, name, insist } = request;
  if (isGzip(bytes) || isZip(bytes)) {
    const { readGzip, readZip } = await import('./archive');
    const meant = insist || hasResultName(name) || /\.(csv|tsv)\.\w+$/i.test(name);
    return orFailure(meant, () =>
      isGzip(bytes) ? readGzip(request, readMember) : readZip(request, readMember),
    );
  }
  if (isParquet(bytes)) {
    const { readParquet } = await import('./parquet');
    return orFailure(insist || hasResultName(name), () => readParquet(request));
  }
  if (isCompoundFile(bytes))
    return declined(
      'Old and password-protected Excel files are not read. Save it as .xlsx or CSV.',
    );
  return readText(request);
}

async function readText(request: ReadRequest): Promise<Reading | null> {
  const { bytes, name, insist, options } = request;
  const head = decodeText(startOf(bytes), options.encoding);
  const json = JSON_START.test(head) || (JSON_NAME.test(name) && !MARKUP_START.test(head));
  if (!json && !MARKUP_START.test(head) && !MARKUP_NAME.test(name)) return null;

  const promising = mayBeBacktest(name, head);
  if (!promising && !insist)
    return declined(
      `Nothing at the start of this ${json ? 'JSON' : 'XML or HTML'} file suggests a backtest.`,
    );
  if (bytes.length > MAX_TEXT_BYTES)
    throw new LimitError('The file is larger than the limit of 500 MiB for JSON, XML and HTML.');
  const text = bytes.length <= HEAD_LENGTH ? head : decodeText(bytes, options.encoding);
  if (text.trim() === '') return declined('The file is empty.');
  const meant = hasToolSigns(head) || (promising && (insist || hasResultName(name)));
  return orFailure(meant, async () => {
    if (json) return (await import('./json')).readJson(text, request);
    const { readWorkbook } = await import('./workbook');
    if (MARKUP_NAME.exec(name)?.[1].toLowerCase() === 'xml' || /<(\w+:)?Workbook\b/.test(head))
      return readWorkbook(
        (await import('../decode/containers/spreadsheet-xml')).parseSpreadsheetXml(text),
        request,
      );
    return readWorkbook((await import('../decode/containers/html')).parseHtml(text), request);
  });
}

/** Ends between characters, so that a cut one does not hide that the text is UTF-8. */
function startOf(bytes: Uint8Array): Uint8Array {
  let end = HEAD_LENGTH;
  while (end > HEAD_LENGTH - 4 && (bytes[end] & 0xc0) === 0x80) end--;
  return bytes.subarray(0, end);
}

/** A broken file is a fault only when it was meant as a backtest. */
async function orFailure(meant: boolean, read: () => Promise<Reading>): Promise<Reading> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    return meant
      ? { status: 'failed', reason: error.message, range: error.range }
      : declined(error.message);
  }
}
