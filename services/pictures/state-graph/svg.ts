import { element } from '../../formats/xml.ts';
import { describeProblem } from '../../functional/describe.ts';
import type { Morphology } from '../../model/choices.ts';
import { ConflictError } from '../../model/errors.ts';
import { minimizersOf } from '../../model/state-graph.ts';
import { wrapped } from '../elements.ts';
import { svgFile } from '../svg-file.ts';
import { drawByIndex } from './by-index.ts';
import { drawDisconnectivity } from './disconnectivity.ts';
import { LINE_HEIGHT, lettered, textLines } from './drawing.ts';
import type { Graphs } from './read-graphs.ts';

const [NARROWEST, WIDEST] = [720, 1440];
const MARGIN = 10;

/** Those of the dashboard's light theme. */
const COLOURS: Record<Morphology, string> = {
  uniform: '#7d8594',
  droplet: '#e69f00',
  mixed: '#56b4e9',
  perforated: '#cc79a7',
  tubular: '#009e73',
  lamellar: '#0072b2',
  bicontinuous: '#d55e00',
};

/** A panel for each problem. `lowest` limits the minimizers of a disconnectivity graph. */
export function graphSvg({ name, kind, graphs }: Graphs, lowest?: number): string {
  if (graphs.length === 0) throw new ConflictError('No state has been found yet, so there is no graph to draw.');
  const most = Math.max(...graphs.map((graph) => (kind === 'connect' ? minimizersOf(graph) : graph.states).length));
  const width = Math.max(NARROWEST, Math.min(WIDEST, 140 + 18 * Math.min(most, lowest ?? most)));
  const palette = (morphology: Morphology): string => COLOURS[morphology];
  const panels = graphs.map((graph) => {
    const inner = width - 2 * MARGIN;
    const { picture, height } =
      kind === 'connect' ? drawDisconnectivity(graph, palette, inner, { lowest }) : drawByIndex(graph, palette, inner);
    const caption = wrapped(describeProblem(graph.problem), inner);
    const top = MARGIN + LINE_HEIGHT * caption.length + 6;
    const parts = [
      ...textLines(caption, MARGIN, MARGIN + LINE_HEIGHT / 2, 'start'),
      element('g', { transform: `translate(${MARGIN} ${top})` }, picture),
    ];
    return { picture: lettered(...parts), height: top + height };
  });
  const what = kind === 'connect' ? 'Disconnectivity graph' : 'Stationary states by Morse index';
  return svgFile({ title: name || what, description: what }, panels, width);
}
