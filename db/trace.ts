import type { Training } from '../services/model/jobs.ts';
import type { Network } from '../services/model/network.ts';
import type { HistoryPoint } from '../services/model/outcomes.ts';
import { decodePacket, encodePacket } from '../services/wire/packet.ts';

export interface Trace {
  history: HistoryPoint[];
  network?: Network;
}

interface StoredTrace {
  /** Rows of step, 0 for Adam or 1 for L-BFGS, energy, mass loss, mass error, boundary loss, error. */
  history: Float64Array;
  network?: Network;
}

const COLUMNS = 7;

/** Weights are kept in float32, which is what the engines compute with. */
export function encodeTrace({ history, network }: Training): Buffer {
  const rows = history.flatMap((point) => [
    point.step,
    Number(point.optimizer === 'lbfgs'),
    point.energy,
    point.massLoss,
    point.massError,
    point.boundaryLoss,
    point.error,
  ]);
  return encodePacket({
    history: Float64Array.from(rows),
    network: network && { ...network, weights: new Float32Array(network.weights) },
  });
}

export function decodeTrace(packet: Uint8Array): Trace {
  const { history, network } = decodePacket(packet) as StoredTrace;
  const points = Array.from({ length: history.length / COLUMNS }, (_, row): HistoryPoint => {
    const [step, isLbfgs, energy, massLoss, massError, boundaryLoss, error] = history.subarray(row * COLUMNS);
    return { step, optimizer: isLbfgs ? 'lbfgs' : 'adam', energy, massLoss, massError, boundaryLoss, error };
  });
  return { history: points, network };
}
