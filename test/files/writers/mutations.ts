import fc from 'fast-check';

/** Declared sizes go wrong at the edges of their types. */
const SIZES = [0, 1, 0x7f, 0xffff, 0x1_0000, 0x3ff_ffff, 0x7fff_ffff, 0xffff_ffff];
const WORDS = ['0', '-1', '0.5', '7', '4000', '67108864', '99999999999', '1e400', 'nan', ''];

type Mutation = (bytes: Buffer) => Buffer;

const splice = (bytes: Buffer, at: number, removed: number, added: Buffer): Buffer =>
  Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);

/** Most of what describes a file is at its start or its end. */
const place = fc
  .tuple(fc.constantFrom('start', 'end', 'anywhere'), fc.noBias(fc.nat(2 ** 20)))
  .map(([region, number]) => ({ length }: Buffer): number => {
    const at = number % Math.max(1, Math.min(length, region === 'anywhere' ? length : 400));
    return region === 'end' ? Math.max(0, length - 1 - at) : at;
  });

function withSize(bytes: Buffer, at: number, size: number, isLittle: boolean): Buffer {
  const field = Buffer.alloc(4);
  field.writeUInt32LE(size);
  return splice(bytes, at - (at % 2), 4, isLittle ? field : field.reverse());
}

function withNumber(bytes: Buffer, which: number, word: string): Buffer {
  const numbers = [...bytes.toString('latin1', 0, 1200).matchAll(/\d+/g)].slice(0, 60);
  const number = numbers[which % numbers.length];
  return number ? splice(bytes, number.index, number[0].length, Buffer.from(word)) : bytes;
}

const mutation: fc.Arbitrary<Mutation> = fc.oneof(
  place.map((at) => (bytes: Buffer) => bytes.subarray(0, at(bytes))),
  fc.tuple(place, fc.nat(255)).map(
    ([at, byte]) =>
      (bytes: Buffer) =>
        splice(bytes, at(bytes), 1, Buffer.of(byte)),
  ),
  fc.tuple(place, fc.nat(40), fc.uint8Array({ maxLength: 8 })).map(
    ([at, removed, added]) =>
      (bytes: Buffer) =>
        splice(bytes, at(bytes), removed, Buffer.from(added)),
  ),
  fc.tuple(place, fc.constantFrom(...SIZES), fc.boolean()).map(
    ([at, size, isLittle]) =>
      (bytes: Buffer) =>
        withSize(bytes, at(bytes), size, isLittle),
  ),
  fc.tuple(fc.nat(59), fc.constantFrom(...WORDS)).map(
    ([which, word]) =>
      (bytes: Buffer) =>
        withNumber(bytes, which, word),
  ),
);

/** One of the files, cut short or with a few bytes, sizes or written numbers changed. */
export function damagedCopies(files: Buffer[]): fc.Arbitrary<Buffer> {
  return fc
    .tuple(fc.constantFrom(...files), fc.array(mutation, { minLength: 1, maxLength: 3 }))
    .map(([file, mutations]) => mutations.reduce((bytes, mutate) => mutate(bytes), file));
}
