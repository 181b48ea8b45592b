// What a page asks the coordinator every second. It is part of the JSON API: add to these names, never rename.

/** How a command reaches a coordinator's catalog, and a worker its queue. */
export interface Reach {
  /** Its folder, as an absolute path. */
  data?: string;
  grpcPort?: number;
  natsUrl?: string;
}

export interface Pulse extends Reach {
  version: string;
  /** It changes whenever a campaign starts, rests or goes, and with every start of the coordinator. */
  edition: string;
  /** Whether a campaign is at work, so that the catalog changes all the time. */
  isBusy: boolean;
  isQueueConnected: boolean;
  needsToken: boolean;
}

export const NATS_AWAY =
  'The coordinator cannot reach NATS. Start or mend that server, and the workers come back by themselves.';
