import { componentsOf } from '../field/components.ts';
import { reverseAxes } from '../field/indexing.ts';
import { InputError } from '../model/errors.ts';
import { type Field, firstSample } from '../model/problem.ts';
import { squeezed } from '../model/section.ts';
import { escaped } from './xml.ts';

/** VTK's XML image data, for ParaView: a point array for each name, with x varying fastest. `facts` go in its field data. */
export function encodeVti(given: Field, names: readonly string[] = ['u'], facts: Record<string, number> = {}): Buffer {
  const field = squeezed(given);
  const { shape, lengths } = field;
  if (shape.length > 3)
    throw new InputError(`VTK has no 4D images. Export a 4D state as ${names.length > 1 ? '.npz' : '.npy'} or .csv.`);
  const axes = [0, 1, 2];
  const extent = axes.map((axis) => `0 ${(shape[axis] ?? 1) - 1}`).join(' ');
  const spacings = axes.map((axis) => (lengths[axis] ?? 1) / (shape[axis] ?? 1));
  const origin = spacings.map((spacing, axis) => firstSample(field, axis) * spacing).join(' ');
  const blocks = componentsOf(field).map(({ values }) => {
    const { buffer, byteOffset, byteLength } = reverseAxes(values, shape);
    return Buffer.from(buffer, byteOffset, byteLength);
  });
  const size = Buffer.alloc(8);
  size.writeBigUInt64LE(BigInt(blocks[0].length));
  const pointData = blocks.map(
    ({ length }, at) =>
      `<DataArray type="Float64" Name="${escaped(names[at])}" format="appended" offset="${at * (size.length + length)}"/>`,
  );
  const arrays = Object.entries(facts).map(
    ([name, value]) =>
      `<DataArray type="Float64" Name="${name}" NumberOfTuples="1" format="ascii">${value}</DataArray>`,
  );
  const fieldData = arrays.length > 0 ? `<FieldData>${arrays.join('')}</FieldData>\n` : '';
  const head = `<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<ImageData WholeExtent="${extent}" Origin="${origin}" Spacing="${spacings.join(' ')}">
${fieldData}<Piece Extent="${extent}">
<PointData Scalars="${escaped(names[0])}">${pointData.join('')}</PointData>
</Piece>
</ImageData>
<AppendedData encoding="raw">_`;
  return Buffer.concat([
    Buffer.from(head),
    ...blocks.flatMap((block) => [size, block]),
    Buffer.from('\n</AppendedData>\n</VTKFile>\n'),
  ]);
}
