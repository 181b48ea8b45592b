import type { ReactNode } from 'react';
import { NATS_AWAY } from '../../../services/model/pulse.ts';
import { isRefusal } from '../api.ts';
import { useLiveness } from '../pulse.tsx';
import { CommandLine } from './notices.tsx';

/** One warning for the whole page, while what it shows may be out of date. */
export function StandingNotice(): ReactNode {
  const { pulse, heardAt, failure } = useLiveness();
  if (!failure)
    return (
      pulse?.isQueueConnected === false && (
        <p className="standing warning" role="alert">
          {NATS_AWAY}
        </p>
      )
    );
  const since = pulse && ` This page is as of ${new Date(heardAt).toLocaleTimeString()}.`;
  if (isRefusal(failure, 401))
    return (
      <p className="standing warning" role="alert">
        The server's token has changed.{since}{' '}
        <button type="button" onClick={() => location.reload()}>
          Sign in
        </button>
      </p>
    );
  return (
    <div className="standing warning stack" role="alert">
      <p>
        The coordinator does not answer.{since}
        {pulse?.data && ' If it has stopped, this starts it again:'}
      </p>
      {pulse?.data && <CommandLine words={`serve --http-port ${location.port || 80} --grpc-port 0`} />}
    </div>
  );
}
