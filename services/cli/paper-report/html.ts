import type { HistoryPoint } from '../../model/outcomes.ts';
import type { Field } from '../../model/problem.ts';
import { renderPng } from '../../pictures/png.ts';
import type { Sighting } from '../../reproduce/search.ts';
import type { NetworkFigures, NetworkResult } from '../../reproduce/trial.ts';
import type { Column } from '../format.ts';
import { NETWORK_COLUMNS, NETWORKS_TITLE, SIGHTING_COLUMNS, SIGHTINGS_TITLE } from './tables.ts';

const STYLE = `body{font:14px/1.5 system-ui;max-width:1080px;margin:32px auto;padding:0 16px;color:#1a2030}
table{border-collapse:collapse;width:100%}th{font-size:11px;color:#5c6578}td{border-top:1px solid #e1e4ea}
th,td{padding:5px 8px;text-align:left}.right{text-align:right}
section{display:flex;flex-wrap:wrap;gap:20px;margin:20px 0}figure{margin:0;width:240px}
img{width:100%;aspect-ratio:1;object-fit:contain}figcaption,text{font-size:12px;color:#5c6578;fill:#5c6578}`;

const PLOT = { size: 240, left: 40, top: 10, bottom: 220, right: 225 };

function escaped(text: unknown): string {
  return String(text ?? '').replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function tableOf<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): string {
  const line = (tag: string, cell: (column: Column<Row>) => unknown): string =>
    `<tr>${columns.map((column) => `<${tag} class="${column[2] ?? ''}">${escaped(cell(column))}</${tag}>`).join('')}</tr>`;
  return `<table>${line('th', ([heading]) => heading)}${rows.map((row) => line('td', ([, cell]) => cell(row))).join('')}</table>`;
}

function figure(contents: string, caption: string): string {
  return `<figure>${contents}<figcaption>${escaped(caption)}</figcaption></figure>`;
}

function picture(field: Field): string {
  return `<img alt="" src="data:image/png;base64,${Buffer.from(renderPng(field, 480)).toString('base64')}">`;
}

/** On a logarithmic axis, with a dashed line where L-BFGS starts. */
function historyPlot(history: readonly HistoryPoint[], key: 'energy' | 'massLoss' | 'error'): string {
  const { size, left, top, bottom, right } = PLOT;
  const points = history
    .filter((point) => point[key] !== 0)
    .map((point) => [point.step, Math.log10(Math.abs(point[key]))]);
  const powers = points.map(([, power]) => power);
  const [low, high] = [Math.floor(Math.min(...powers)), Math.floor(Math.max(...powers)) + 1];
  const lastStep = history[history.length - 1].step;
  const xOf = (step: number): string => (left + ((right - left) * step) / lastStep).toFixed(1);
  const yOf = (power: number): string => (bottom - ((bottom - top) * (power - low)) / (high - low)).toFixed(1);
  const grid = Array.from({ length: high - low + 1 }, (_, index) => low + index).map(
    (power) =>
      `<path d="M${left} ${yOf(power)}H${right}" stroke="#e1e4ea"/><text x="${left - 4}" y="${yOf(power)}" dy="4" text-anchor="end">1e${power}</text>`,
  );
  const lastAdam = history.findLast(({ optimizer }) => optimizer === 'adam')?.step ?? 0;
  if (lastAdam < lastStep)
    grid.push(`<path d="M${xOf(lastAdam)} ${top}V${bottom}" stroke="#5c6578" stroke-dasharray="4"/>`);
  return `<svg viewBox="0 0 ${size} ${size}">${grid.join('')}
<polyline fill="none" stroke="#2160c0" stroke-width="1.5" points="${points.map(([step, power]) => `${xOf(step)},${yOf(power)}`).join(' ')}"/>
${[0, lastStep].map((step) => `<text x="${xOf(step)}" y="${size - 4}" text-anchor="end">${step}</text>`).join('')}</svg>`;
}

export interface Report {
  summary: string;
  sightings: Sighting[];
  fields: Map<string, Field>;
  networks: NetworkResult[];
  figures: Map<string, NetworkFigures>;
}

/** One file that needs nothing beside it. */
export function reportHtml({ summary, sightings, fields, networks, figures }: Report): string {
  const histories = [
    ['energy', 'Energy'],
    ['massLoss', '|Mass loss|'],
    ['error', 'Error between iterates'],
  ] as const;
  const networkFigures = networks.flatMap(({ label }) => {
    const { trained, history } = figures.get(label) ?? {};
    if (!trained || !history) return [];
    const plots = histories.map(([key, title]) => figure(historyPlot(history, key), `${title} against step`));
    return [`<section>${figure(picture(trained), `${label}: the network's field`)}${plots.join('')}</section>`];
  });
  return `<!doctype html><html lang="en"><meta charset="utf-8"><title>Ritzscape: the paper reproduced</title><style>${STYLE}</style>
<h1>Liu and Gu's steady states, reproduced</h1><p>${escaped(summary)}</p>
<h2>${SIGHTINGS_TITLE}</h2>${tableOf(sightings, SIGHTING_COLUMNS)}
<section>${[...fields].map(([label, field]) => figure(picture(field), label)).join('')}</section>
<h2>${NETWORKS_TITLE}</h2>${tableOf(networks, NETWORK_COLUMNS)}
<p>Distances are from the refined state, after alignment. The dashed line is where L-BFGS takes over from Adam.</p>
${networkFigures.join('\n')}</html>
`;
}
