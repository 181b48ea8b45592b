import { type ReactNode, useEffect, useState } from 'react';
import { Link } from 'wouter';
import type { State } from '../../../services/model/catalog.ts';
import type { TransitionPath } from '../../../services/model/transitions.ts';
import { API, pathTo, useFields, useJson } from '../api.ts';
import { Plot } from '../charts/plot.tsx';
import { FilmView } from '../fields/film-view.tsx';
import { FieldSwitch } from '../fields/shown-field.tsx';
import { UPPER_BOUND } from '../graph/transition-table.tsx';
import { Slider } from '../parts/controls.tsx';
import { Facts, Heading, Panel } from '../parts/layout.tsx';
import { Loaded } from '../parts/notices.tsx';
import { ProblemLink } from '../parts/problem-link.tsx';
import { number } from '../text.ts';

const FRAME_MS = 160;

function StateLink({ id }: { id: string }): ReactNode {
  const name = useJson<{ state: State }>(`/states/${id}`).data?.state.name;
  return <Link href={`/states/${id}`}>{name ?? id}</Link>;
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
    if (!isPlaying) onChange(0);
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
        {isPlaying ? 'Stop' : 'Play'}
      </button>
    </div>
  );
}

function Path({ saddle: { id, problem }, path }: { saddle: State; path: TransitionPath }): ReactNode {
  const { points, saddlePoint, frames, ends, barriers } = path;
  const [frame, setFrame] = useState(Math.max(0, frames.indexOf(saddlePoint)));
  const routes = frames.map((_, place) => `/transitions/${id}/frames/${place}`);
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
          <Plot
            title="Energy against distance along the path"
            xLabel="distance"
            yLabel="energy"
            x={points.map(({ distance }) => distance)}
            lines={[{ label: 'energy', colour: 'accent', values: points.map(({ energy }) => energy) }]}
            marks={[{ x: here.distance, label: place ?? `frame ${frame + 1}` }]}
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
        title={`Transition over ${name}`}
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
