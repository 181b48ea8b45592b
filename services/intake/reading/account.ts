// How the ends were read, and on what evidence, in words.
import { axesWhere, layersOf } from '../doubts/faces.ts';
import { type Exhibit, SURPRISE } from '../judging/reading.ts';
import type { Verdict } from '../judging/verdict.ts';

type Judged = Pick<Verdict, 'ends' | 'likely' | 'doubts'>;

function evidenceFor(exhibit: Exhibit, { ends, likely, doubts }: Judged, axis: number): string | undefined {
  const { extra, isWalled } = ends[axis];
  if (exhibit.dropped?.[axis]) return exhibit.origins.ghostLayers;
  if (exhibit.endpoint && extra < 2) return exhibit.origins.endpoint;
  if (doubts.ends) return 'assumed';
  if (ends !== likely.together[0].ends) return 'from the steady equation';
  // Like axes share their evidence.
  const isShown = ends.some(
    (own, at) =>
      own.extra === extra &&
      own.isWalled === isWalled &&
      likely.axes[at].every(
        (other) =>
          other === own ||
          other.isWalled !== isWalled ||
          other.extra > Math.max(1, extra) ||
          other.surprise >= own.surprise + SURPRISE.clear,
      ),
  );
  return `from ${isShown ? 'the values' : exhibit.rulers[axis] ? 'the coordinates' : 'the count of samples'}`;
}

export function describeEnds(exhibit: Exhibit, verdict: Judged): string {
  const phrases = verdict.ends.map(({ extra, isWalled }, axis) => {
    const what = isWalled
      ? ['half a cell inside the walls', 'on the walls, so moved to the centres of the cells']
      : ['not repeated', 'repeated, so the last is dropped'];
    const layers = (extra >> 1) + (exhibit.dropped?.[axis] ?? 0);
    const ghosts = layers > 0 ? `${layersOf(layers)}, dropped; then ` : '';
    return `${ghosts}${what[extra % 2]} (${evidenceFor(exhibit, verdict, axis)})`;
  });
  const kinds = [...new Set(phrases)];
  if (kinds.length === 1) return kinds[0];
  return kinds.map((kind) => `in ${axesWhere(phrases.map((each) => each === kind))} ${kind}`).join('; ');
}
