/** Text as editors and spreadsheets save it: UTF-8, or UTF-16 with or without its mark, and any line ending. */
export function decodeText(bytes: Uint8Array): string {
  const zerosFrom = (start: number): number =>
    bytes.subarray(0, 200).filter((byte, at) => at % 2 === start && byte === 0).length;
  const mark = (bytes[0] << 8) | bytes[1];
  const threshold = Math.min(200, bytes.length) / 4;
  const isLittle = mark === 0xfffe || zerosFrom(1) > threshold;
  const encoding = isLittle ? 'utf-16le' : mark === 0xfeff || zerosFrom(0) > threshold ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding)
    .decode(bytes)
    .replace(/\r\n?/g, '\n')
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/^\ufeff/, '');
}
