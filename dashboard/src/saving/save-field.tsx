import type { ReactNode } from 'react';
import { csvLines } from '../../../services/formats/csv-rows.ts';
import type { Pattern } from '../../../services/model/pattern.ts';
import { type Field, product } from '../../../services/model/problem.ts';
import { FIGURE_WIDTH, type FieldImage, fieldFigure } from '../../../services/pictures/field-figure.ts';
import { placeOf } from '../../../services/pictures/samples.ts';
import { fromDrawn } from '../../../services/pictures/scale.ts';
import type { View } from '../../../services/pictures/view.ts';
import { fromDrawing } from './as-svg.ts';
import { SaveButtons } from './save-buttons.tsx';

/** Of a saved picture's longer side. */
export const SAVED_PIXELS = 1800;

interface SaveFieldProps {
  title: string;
  /** As the view draws it, with the names of its axes. */
  field: Field;
  names: readonly string[];
  view: View;
  pattern?: Pattern;
  image(): FieldImage;
}

/** A line for each sample that is shown, in the user's variables. */
function samplesCsv({ field, names, view: { variables } }: SaveFieldProps): string {
  const { shape, values } = field;
  const [size, strides] = [product(shape), shape.map((_, axis) => product(shape.slice(axis + 1)))];
  const line = (at: number): number[] => [
    ...shape.map((side, axis) => placeOf(field, axis, Math.floor(at / strides[axis]) % side)),
    ...variables.map((variable, index) => fromDrawn(variable, values[index * size + at])),
  ];
  const heading = csvLines([...names, ...variables.map(({ name }) => name)], []);
  return [...heading, ...Array.from({ length: size }, (_, at) => `${line(at)}\n`)].join('');
}

/** Saves a field's picture as it is shown, with its axes and its key. */
export function SaveField(props: SaveFieldProps): ReactNode {
  const { title, view, pattern, image } = props;
  const picture = (): SVGElement => fromDrawing(fieldFigure(image(), view, pattern), FIGURE_WIDTH, title);
  return <SaveButtons title={title} from={picture} csv={() => samplesCsv(props)} />;
}
