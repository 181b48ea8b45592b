import { Fourier } from '../services/field/fourier.ts';
import { Random } from '../services/model/random.ts';
import { allocate } from '../services/native/vectors.ts';
import { cpuSecondsOf, inTurn, median, peer, rounded } from './support.ts';

const SIDE = 128;

/** A real 3D transform and its inverse, beside scipy.fft, in CPU time. */
export async function benchFft(): Promise<object[]> {
  const fourier = new Fourier([SIDE, SIDE, SIDE]);
  const random = new Random(1, 'bench');
  const [values, back] = [allocate(fourier.size), allocate(fourier.size)];
  for (let at = 0; at < values.length; at++) values[at] = random.uniform();
  const pair = (): void => {
    fourier.forward(values);
    fourier.inverse(back);
  };
  const rounds = await inTurn(3, async () => ({
    ours: 1000 * median(await inTurn(11, () => cpuSecondsOf(pair))),
    scipy: (await peer<{ ms: number }>('scipy_fft.py', SIDE)).ms,
  }));
  const [ours, scipy] = [median(rounds.map((round) => round.ours)), median(rounds.map((round) => round.scipy))];
  return [
    { transform: `${SIDE}³ pair`, ms: rounded(ours), 'scipy.fft ms': rounded(scipy), ratio: rounded(scipy / ours) },
  ];
}
