import { type ReactNode, useEffect, useRef } from 'react';
import { DIVERGING } from '../../../services/field/picture/colours.ts';
import type { Field } from '../../../services/model/problem.ts';
import { number, tick } from '../text.ts';
import { colouredPixels } from './colour-image.ts';

export function ColourLegend({ limit, label }: { limit: number; label: string }): ReactNode {
  const background = `linear-gradient(to right, ${DIVERGING.map((colour) => `rgb(${colour})`)})`;
  const end = (value: number): string => (limit === 1 ? tick(value) : number(value, 2));
  return (
    <p className="legend">
      <span>{label}</span>
      {end(-limit)}
      <span className="ramp" style={{ background }} />+{end(limit)}
    </p>
  );
}

interface HeatMapProps {
  field: Field;
  limit: number;
  axes: readonly string[];
  copies?: number;
}

export function HeatMap({ field, limit, axes, copies = 1 }: HeatMapProps): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [width, height] = field.shape;
  useEffect(() => {
    const image = new ImageData(colouredPixels(field, limit), width, height);
    const context = canvas.current?.getContext('2d');
    for (let copy = 0; copy < copies ** 2; copy++)
      context?.putImageData(image, width * (copy % copies), height * Math.floor(copy / copies));
  }, [field, limit, copies, width, height]);
  const ratio = field.lengths[0] / field.lengths[1];
  return (
    <div className="heat-map" style={{ maxWidth: `calc(var(--view-height) * ${ratio})` }}>
      <canvas
        ref={canvas}
        width={copies * width}
        height={copies * height}
        style={{ aspectRatio: ratio }}
        role="img"
        aria-label="Heat map of the field"
      />
      <p className="note">
        {axes[0]} to the right, 0 to {tick(copies * field.lengths[0])}; {axes[1]} up, 0 to{' '}
        {tick(copies * field.lengths[1])}
      </p>
    </div>
  );
}
