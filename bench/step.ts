import { inTurn, median, peer, ritzscape, rounded } from './support.ts';

const DIM = 2;
const ROUNDS = 3;
const SECONDS = 1;

interface TorchTiming {
  msPerStep: number;
  sgemmGflops: number;
  blas: string[];
}

/** The training step beside eager PyTorch. The two take turns, so both see the same machine. */
export function benchStep(): Promise<object[]> {
  const sizes = [
    [100, 3, 4096],
    [100, 3, 40_804],
    [32, 2, 512],
  ];
  return inTurn(sizes.length, async (at) => {
    const [width, blocks, points] = sizes[at];
    const flags = ['--dim', DIM, '--width', width, '--blocks', blocks, '--points', points, '--seconds', SECONDS];
    const rounds = await inTurn(ROUNDS, async () => ({
      ours: (await ritzscape<{ msPerStep: number }>('bench', 'step', ...flags)).msPerStep,
      torch: await peer<TorchTiming>('torch_step.py', DIM, width, blocks, points, SECONDS),
    }));
    const ours = median(rounds.map((round) => round.ours));
    const torch = median(rounds.map((round) => round.torch.msPerStep));
    const sgemm = median(rounds.map((round) => round.torch.sgemmGflops));
    // Six products for each hidden layer; the input layer's are not counted.
    const gflops = (6 * 2 * blocks * 2 * width ** 2 * points) / ours / 1e6;
    return {
      step: `${width} × ${blocks} blocks, ${points} points`,
      ms: rounded(ours),
      'µs a point': rounded((1000 * ours) / points),
      'PyTorch ms': rounded(torch),
      ratio: rounded(torch / ours),
      'GFLOP/s': rounded(gflops),
      'of sgemm': rounded(gflops / sgemm),
      blas: rounds[0].torch.blas.join(),
    };
  });
}
