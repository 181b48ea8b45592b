import { svgFile } from '../svg-file.ts';
import type { Chart } from './chart.ts';
import { drawChart } from './draw.ts';

const [WIDTH, HEIGHT] = [600, 400];

/** Side by side, as one file. */
export function chartsSvg(charts: readonly Chart[], description: string): string {
  const drawings = charts.map((chart) => drawChart(chart, WIDTH, HEIGHT));
  return svgFile({ title: charts[0].title, description }, drawings, WIDTH);
}
