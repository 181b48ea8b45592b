import type { ReactNode } from 'react';
import type { State } from '../../../services/model/catalog.ts';
import type { Provenance } from '../../../services/model/overviews.ts';
import { sampledAxes } from '../../../services/model/section.ts';
import { PICTURE_SIZES } from '../../../services/pictures/version.ts';
import { API, useJson, withQuery } from '../api.ts';
import { useShownField } from '../fields/shown-field.tsx';
import { count, typesetName } from '../text.ts';
import { Panel, Table } from './layout.tsx';
import { CommandLine, Loaded } from './notices.tsx';

function downloadsOf({ fields, grid }: State): { extension: string; label: string }[] {
  return [
    Object.keys(fields).length > 1
      ? { extension: 'npz', label: 'NumPy arrays' }
      : { extension: 'npy', label: 'NumPy array' },
    ...(sampledAxes({ shape: grid }).length < 4 ? [{ extension: 'vti', label: 'ParaView' }] : []),
    { extension: 'png', label: 'Picture' },
    { extension: 'svg', label: 'Picture with its key' },
  ];
}

/** How runs came upon a state, and how to take it away or find it again. */
export function Origins({ state }: { state: State }): ReactNode {
  const query = useJson<Provenance>(`/states/${state.id}/provenance`);
  const field = useShownField(state.problem);
  const queries: Record<string, Parameters<typeof withQuery>[1]> = {
    png: { size: PICTURE_SIZES.download, field },
    svg: { field },
  };
  return (
    <Loaded query={query}>
      {({ orientations, command, campaignId, needs }) => (
        <div className="columns">
          <Panel title="Orientations seen">
            {orientations.length === 0 ? (
              <p className="note">No run ended here.</p>
            ) : (
              <Table
                rows={orientations.map((each) => ({ ...each, id: each.name }))}
                columns={[
                  ['As', ({ name }) => typesetName(name)],
                  ['Runs', ({ runs }) => count(runs), 'numeric'],
                ]}
              />
            )}
          </Panel>
          <Panel title="Take it with you">
            <p className="row">
              {downloadsOf(state).map(({ extension, label }) => (
                <a
                  key={extension}
                  className="button"
                  href={withQuery(`${API}/states/${state.id}/field.${extension}`, queries[extension] ?? {})}
                  download={`${state.id}.${extension}`}
                >
                  {label} (.{extension})
                </a>
              ))}
              <a className="button" href={`${API}/states/${state.id}`} download={`${state.id}.json`}>
                This entry (.json)
              </a>
              <a className="button" href={`${API}/states/${state.id}/origin`} download={`${state.id}.origin.json`}>
                Its version and origin (.json)
              </a>
            </p>
            {command && (
              <>
                <p className="note">
                  To find it again
                  {campaignId && (
                    <>
                      , save{' '}
                      <a href={`${API}/campaigns/${campaignId}/file`} download={`${campaignId}.json`}>
                        the campaign file
                      </a>{' '}
                      and run
                    </>
                  )}
                  :
                </p>
                <CommandLine words={command.replace(/^ritzscape /, '')} />
                {needs && (
                  <p className="note">
                    That file does not hold your own starts. It reads {needs.join(', ')} again, from its own folder.
                  </p>
                )}
              </>
            )}
          </Panel>
        </div>
      )}
    </Loaded>
  );
}
