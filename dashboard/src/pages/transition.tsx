import { type ReactNode, useEffect, useState } from 'react';
import { Link } from 'wouter';
import type { State } from '../../../services/model/catalog.ts';
import type { TransitionPath } from '../../../services/model/transitions.ts';
import { seriesColour } from '../../../services/pictures/chart/chart.ts';
import { useAddressValue } from '../address.ts';
import { API, pathTo, useFields, useJson } from '../api.ts';
import { ChartView } from '../charts/chart-view.tsx';
import { FilmView } from '../fields/film-view.tsx';
import { FieldSwitch } from '../fields/shown-field.tsx';
import { UPPER_BOUND } from '../graph/transition-table.tsx';
import { Slider } from '../parts/controls.tsx';
import { Facts, Heading, Panel } from '../parts/layout.tsx';
import { Loaded } from '../parts/notices.tsx';
import { ProblemLink } from '../parts/problem-link.tsx';
import { number, typesetName } from '../text.ts';

const FRAME_MS = 160;

function StateLink({ id }: { id: string }): ReactNode {
  const name = useJson<{ state: State }>(`/states/${id}`).data?.state.name;
  return <Link href={`/states/${id}`}>{typesetName(name ?? id)}</Link>;
}

interface PlayerProps {
  frame: number;
  last: number;
  onChange(frame: number): void;
}

function Player({ frame, last, onChange }: PlayerProps): ReactNode {
  const [isPlaying, setPlaying] = useState(false);
  useEffect(() => {
    if (!isPlaying) return undefined;
    const timer = setTimeout(() => (frame < last ? onChange(frame + 1) : setPlaying(false)), FRAME_MS);
    return () => clearTimeout(timer);
  }, [isPlaying, frame, last, onChange]);
  const toggle = (): void => {
    if (!isPlaying && frame === last) onChange(0);
    setPlaying(!isPlaying);
  };
  const seek = (chosen: number): void => {
    setPlaying(false);
    onChange(chosen);
  };
  return (
    <div className="row player">
      <Slider label="Along the path" value={frame} max={last} onChange={seek} />
      <button type="button" onClick={toggle}>
        {isPlaying ? 'Pause' : 'Play'}
      </button>
    </div>
  );
}

function backwards(path: TransitionPath): TransitionPath {
  const { points, saddlePoint, frames, ends, barriers } = path;
  const last = points.length - 1;
  return {
    ...{ ...path, ends: ends.toReversed(), barriers: barriers.toReversed(), saddlePoint: last - saddlePoint },
    points: points.map(({ distance, energy }) => ({ distance: points[last].distance - distance, energy })).reverse(),
    frames: frames.map((point) => last - point).reverse(),
  };
}

function Path({ saddle: { id, problem }, path }: { saddle: State; path: TransitionPath }): ReactNode {
  // A route's step opens the way that the route takes it.
  const [from] = useAddressValue('from');
  const isBackwards = from === path.ends[1] && from !== path.ends[0];
  const { points, saddlePoint, frames, ends, barriers } = isBackwards ? backwards(path) : path;
  const [frame, setFrame] = useState(Math.max(0, frames.indexOf(saddlePoint)));
  const routes = frames.map(
    (_, place) => `/transitions/${id}/frames/${isBackwards ? frames.length - 1 - place : place}`,
  );
  const fields = useFields(routes, problem);
  const here = points[frames[frame]];
  const place = { 0: 'the first end', [points.length - 1]: 'the second end', [saddlePoint]: 'the saddle' }[
    frames[frame]
  ];
  return (
    <div className="entry">
      <section className="panel">
        <Loaded query={fields} waiting={`Loading ${frames.length} frames…`}>
          {(loaded) => (
            <>
              <FieldSwitch problem={problem} />
              <Player frame={frame} last={frames.length - 1} onChange={setFrame} />
              <p className="note centred">
                Frame {frame + 1} of {frames.length}
                {place && `, ${place}`}: energy {number(here.energy, 7)}
              </p>
              <FilmView problem={problem} frames={loaded} shown={frame} path={routes[frame]} />
            </>
          )}
        </Loaded>
      </section>
      <div className="stack">
        <Panel title="Energy along the path" note="Distance adds up the root-mean-square changes of the field.">
          <ChartView
            chart={{
              ...{ title: 'Energy against distance along the path', x: { title: 'distance' }, y: { title: 'energy' } },
              series: [
                {
                  label: 'energy',
                  colour: seriesColour(0),
                  points: points.map(({ distance, energy }) => ({ x: distance, y: energy })),
                },
              ],
              rules: [{ x: here.distance, label: place ?? `frame ${frame + 1}` }],
            }}
            height={300}
          />
        </Panel>
        <Panel title="Barriers" note={UPPER_BOUND}>
          <Facts
            of={{
              From: <StateLink id={ends[0]} />,
              Over: <StateLink id={id} />,
              To: ends[0] === ends[1] ? 'itself, shifted or turned' : <StateLink id={ends[1]} />,
              'Saddle energy': number(path.energy, 9),
              Barrier: number(barriers[0], 6),
              'Barrier back': number(barriers[1], 6),
            }}
          />
        </Panel>
      </div>
    </div>
  );
}

function Details({ saddle }: { saddle: State }): ReactNode {
  const { id, name, problemId, problem } = saddle;
  const query = useJson<{ path: TransitionPath }>(`/transitions/${id}/path`);
  return (
    <>
      <Heading
        title={`Transition over ${typesetName(name)}`}
        above={
          <>
            <ProblemLink id={problemId} problem={problem} /> · <Link href={`/states/${id}`}>{id}</Link>
          </>
        }
      >
        {query.data && problem.dim < 4 && (
          <a className="button" href={`${API}/transitions/${id}/frames.tar`} download={`${id}.tar`}>
            Frames for ParaView (.tar)
          </a>
        )}
      </Heading>
      <Loaded
        query={query}
        waiting="Following the path down both sides of the saddle. A large grid takes some seconds…"
      >
        {({ path }) => <Path saddle={saddle} path={path} />}
      </Loaded>
    </>
  );
}

export function TransitionPage({ id }: { id: string }): ReactNode {
  const query = useJson<{ state: State }>(pathTo`/states/${id}`);
  return <Loaded query={query}>{({ state }) => <Details saddle={state} />}</Loaded>;
}
