// Puts a record of where a file came from inside it, where readers pass over it. It must not need Node.

const PNG_HEAD_BYTES = 33;

/** As JSON in plain ASCII, with nothing that could end a comment. */
function written(record: object): string {
  return JSON.stringify(record).replace(
    /[^ -~]|[<>]|-(?=-)/g,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function joined(...parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

function bigEndian(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}

function crcOf(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

export function stampedPng(png: Uint8Array, record: object): Uint8Array<ArrayBuffer> {
  const chunk = new TextEncoder().encode(`tEXtRitzscape\0${written(record)}`);
  const parts = [bigEndian(chunk.length - 4), chunk, bigEndian(crcOf(chunk))];
  return joined(png.subarray(0, PNG_HEAD_BYTES), ...parts, png.subarray(PNG_HEAD_BYTES));
}

/** The comment follows the root's opening tag, since readers tell a format by what comes before that. */
export function stampedXml(xml: Uint8Array, record: object): Uint8Array<ArrayBuffer> {
  const opening = /^[^<]*(<\?[^>]*>[^<]*)?<[^>]*>/.exec(new TextDecoder('latin1').decode(xml.subarray(0, 4096)));
  const at = opening?.[0].length ?? 0;
  return joined(
    xml.subarray(0, at),
    new TextEncoder().encode(`<!-- Ritzscape ${written(record)} -->`),
    xml.subarray(at),
  );
}
