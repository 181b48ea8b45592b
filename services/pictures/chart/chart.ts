// A chart as data. A page and a file draw it with the same code, and its table is what was drawn. It must not need Node.

import { csvLines } from '../../formats/csv-rows.ts';

export interface ChartPoint {
  x: number;
  y: number;
  /** What a reader who points at it is told, in place of its coordinates. */
  words?: string;
  /** Of whatever it stands for. */
  id?: string;
  isHollow?: boolean;
  /** Further columns of its row in the table. */
  more?: Record<string, string | number>;
}

export interface Series {
  /** Series of one label share an entry in the key. */
  label: string;
  colour: string;
  points: ChartPoint[];
  line?: 'solid' | 'dashed' | 'stepped' | 'none';
  mark?: 'dot' | 'diamond' | 'square';
}

export interface ChartAxis {
  title: string;
  /** By default, round values that span the points. */
  range?: [number, number];
  /** Only for positive values. */
  isLogarithmic?: boolean;
  /** Whole numbers from zero. */
  isCount?: boolean;
}

export interface Chart {
  title: string;
  x: ChartAxis;
  y: ChartAxis;
  series: Series[];
  /** Labelled vertical rules. */
  rules?: { x: number; label: string }[];
  /** Set if both ends of the x axis are walls. */
  hasWalls?: boolean;
}

/** Okabe and Ito's, which stay apart under colour blindness, and show on white and on a dark page. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#7d8594'];

export function seriesColour(place: number): string {
  return COLOURS[place % COLOURS.length];
}

export function chartCsv({ x, y, series }: Chart): string {
  const rows = series.flatMap(({ label, points }) =>
    points.map((point) => ({ series: label, [x.title]: point.x, [y.title]: point.y, ...point.more })),
  );
  return csvLines([...new Set(['series', x.title, y.title, ...Object.keys(rows[0] ?? {})])], rows).join('');
}
