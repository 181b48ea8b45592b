import type { ReactNode } from 'react';
import { csvLines } from '../../../services/formats/csv-rows.ts';
import { roundTicks } from '../charts/ticks.ts';
import { useWidth } from '../charts/use-width.ts';
import { SaveButtons } from '../saving/save-buttons.tsx';
import { tick } from '../text.ts';
import type { Ring } from './rings.ts';

const HEIGHT = 400;
const [LEFT, RIGHT, TOP, BOTTOM] = [62, 14, 36, 44];
/** The standard deviation of a drawn peak, as a share of the range of q. */
const PEAK_WIDTH = 0.0025;
const MOST_DECADES = 12;
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

function decadeName(below: number): string {
  return below === 0 ? '1' : `10⁻${[...String(below)].map((digit) => SUPERSCRIPTS[Number(digit)]).join('')}`;
}

interface Label {
  ring: Ring;
  x: number;
  y: number;
}

/** Of labels that would overlap, the stronger ring keeps its own. The table has them all. */
function uncrowded(labels: readonly Label[]): Label[] {
  const kept: Label[] = [];
  const half = ({ ring }: Label): number => 3.8 * Math.max(ring.name.length, ring.term?.length ?? 0) + 1;
  for (const label of labels.toSorted((a, b) => b.ring.intensity - a.ring.intensity)) {
    const isClear = (other: Label): boolean =>
      Math.abs(other.x - label.x) > half(label) + (Math.abs(other.y - label.y) < 28 ? half(other) : 0);
    if (kept.every(isClear)) kept.push(label);
  }
  return kept;
}

/** The logarithm of the intensity against q, as a powder would scatter. */
export function PowderChart({ rings }: { rings: readonly Ring[] }): ReactNode {
  const [frame, width] = useWidth<HTMLDivElement>();
  const span = Math.max(1, width - LEFT - RIGHT);
  const reach = 1.08 * rings[rings.length - 1].q;
  const weakest = Math.min(...rings.map(({ intensity }) => intensity));
  const decades = Math.min(MOST_DECADES, Math.ceil(0.5 - Math.log10(weakest)));
  const xOf = (q: number): number => LEFT + (span * q) / reach;
  const yOf = (intensity: number): number =>
    TOP + (HEIGHT - TOP - BOTTOM) * Math.min(1, -Math.log10(intensity) / decades);
  const intensityAt = (q: number): number =>
    rings.reduce((sum, ring) => sum + ring.intensity * Math.exp(-(((q - ring.q) / (PEAK_WIDTH * reach)) ** 2) / 2), 0);
  const samples = [
    ...Array.from({ length: 2 * span + 1 }, (_, at) => (reach * at) / (2 * span)),
    ...rings.map(({ q }) => q),
  ];
  const curve = samples.sort((a, b) => a - b).map((q) => `${xOf(q).toFixed(1)},${yOf(intensityAt(q)).toFixed(1)}`);
  const levels = Array.from({ length: decades + 1 }, (_, below) => below);
  return (
    <div ref={frame}>
      <svg width={width} height={HEIGHT} className="powder" role="img" aria-label="Scattered intensity against q">
        {levels.map((below) => (
          <g key={below} transform={`translate(0 ${yOf(10 ** -below)})`}>
            <line className="grid" x1={LEFT} x2={LEFT + span} />
            <text x={LEFT - 8} dy="0.35em" textAnchor="end">
              {decadeName(below)}
            </text>
          </g>
        ))}
        {roundTicks(0, reach, width < 520 ? 4 : 8)
          .filter((q) => q >= 0 && q <= reach)
          .map((q) => (
            <text key={q} x={xOf(q)} y={HEIGHT - BOTTOM + 18} textAnchor="middle">
              {tick(q)}
            </text>
          ))}
        <text x={LEFT + span / 2} y={HEIGHT - 6} textAnchor="middle">
          q = 2π/d
        </text>
        <text transform={`translate(12 ${(TOP + HEIGHT - BOTTOM) / 2}) rotate(-90)`} textAnchor="middle">
          intensity
        </text>
        <g transform={`translate(${LEFT} ${yOf(weakest)})`}>
          <rect width={span} height={HEIGHT - BOTTOM - yOf(weakest)} fill="currentColor" opacity={0.08} />
          <text x={4} y={12}>
            weaker rings are left out
          </text>
        </g>
        <polyline points={curve.join(' ')} />
        {uncrowded(rings.map((ring) => ({ ring, x: xOf(ring.q), y: yOf(ring.intensity) }))).map(({ ring, x, y }) => (
          <g key={ring.id} transform={`translate(${x} ${y})`} textAnchor="middle">
            <text y={-21}>{ring.term}</text>
            <text y={-7} className="indices">
              {ring.name}
            </text>
          </g>
        ))}
      </svg>
      <SaveButtons
        title="Scattering"
        from={frame}
        csv={() =>
          csvLines(
            ['indices', 'q', 'intensity', 'multiplicity'],
            rings.map((ring) => ({ ...ring, indices: ring.indices.join(' ') })),
          ).join('')
        }
      />
    </div>
  );
}
