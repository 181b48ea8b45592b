import type { ReactNode } from 'react';
import { element } from '../../../services/formats/xml.ts';
import type { Morphology } from '../../../services/model/choices.ts';
import { type Entry, flowingKey } from '../../../services/pictures/key.ts';
import { morphologyEntries } from '../../../services/pictures/state-graph/drawing.ts';
import { morphologyColour } from '../parts/badges.tsx';
import { mounted } from './mounted.ts';

interface KeyProps {
  of: readonly { morphology: Morphology }[];
  width: number;
  more?: Entry[];
}

/** A drawing, so that it is saved with its chart. */
export function MorphologyKey({ of, width, more = [] }: KeyProps): ReactNode {
  const { elements, height } = flowingKey([morphologyEntries(of, morphologyColour), more], Math.max(width, 120));
  return (
    <svg width={width} height={height} className="key" role="img" aria-label="Key">
      {mounted(element('g', {}, ...elements))}
    </svg>
  );
}
