import type { StepSize } from '../services/ritz/time-step.ts';
import { type Build, builds } from './builds.ts';
import { FRAMEWORK_PYTHON, type Framework, installedFrameworks, KEEP_MEMORY } from './frameworks.ts';
import { type Answer, checkAnswer, type Trial, writeTrial } from './step-trial.ts';
import { inTurn, median, peer, peerScript, rounded, runJson } from './support.ts';

const ROUNDS = 3;
const SECONDS = 1;
const SIZES: Required<StepSize>[] = [
  { dim: 2, width: 100, blocks: 3, points: 4096 },
  { dim: 2, width: 100, blocks: 3, points: 40_804 },
  { dim: 2, width: 32, blocks: 2, points: 512 },
];

interface Timing {
  by: string;
  ms: number;
  gap?: number;
}

/** Each call times one more round. */
type Contender = () => Promise<Timing>;

function ownStep({ name, cli }: Build, size: StepSize): Contender {
  const flags = Object.entries({ ...size, seconds: SECONDS }).flatMap(([key, value]) => [`--${key}`, value]);
  return async () => {
    const { msPerStep } = await runJson<{ msPerStep: number }>(
      process.execPath,
      cli,
      'bench',
      'step',
      ...flags,
      '--json',
    );
    return { by: name, ms: msPerStep };
  };
}

/** The first round tries every form of the step that the peer has, and the others only its fastest. */
function peerStep({ name, script }: Framework, trial: Trial): Contender {
  let forms: string[] = [];
  return async () => {
    const { version, timings } = await runJson<{ version: string; timings: (Answer & { form: string; ms: number })[] }>(
      ...['env', ...KEEP_MEMORY, FRAMEWORK_PYTHON, peerScript(script), trial.file, SECONDS, ...forms],
    );
    const [{ form, ms, gap }] = timings
      .map((timing) => ({ ...timing, gap: checkAnswer(`${name} (${timing.form})`, trial, timing) }))
      .sort((a, b) => a.ms - b.ms);
    forms = [form];
    return { by: `${name.split(' ')[0]} ${version}: ${form}`, ms, gap };
  };
}

async function compareAt(size: Required<StepSize>, frameworks: readonly Framework[]): Promise<object[]> {
  const { width, blocks, points } = size;
  const trial = await writeTrial(size);
  const contenders = [
    ...builds().map((each) => ownStep(each, size)),
    ...frameworks.map((each) => peerStep(each, trial)),
  ];
  const rounds = await inTurn(ROUNDS, () => inTurn(contenders.length, (at) => contenders[at]()));
  const times = contenders.map((_, at) => median(rounds.map((round) => round[at].ms)));
  const sgemm = await peer<{ gflops: number }>('scipy_sgemm.py', width, Math.min(points, 4096));
  // Six products for each hidden layer; the input layer's are not counted.
  const operations = 6 * 2 * blocks * 2 * width ** 2 * points;
  return rounds[0].map(({ by, gap }, at) => ({
    network: at === 0 ? `${2 * blocks} × ${width}` : undefined,
    points: at === 0 ? points : undefined,
    'step by': by,
    milliseconds: rounded(times[at]),
    'against ours': rounded(times[at] / times[0]),
    "share of sgemm's rate": `${Math.round(operations / times[at] / 1e4 / sgemm.gflops)}%`,
    "gradient's gap": gap?.toExponential(0),
  }));
}

/** The training step beside JAX's and PyTorch's. They take turns, so all see the same machine. */
export async function benchStep(): Promise<object[]> {
  const frameworks = installedFrameworks();
  return (await inTurn(SIZES.length, (at) => compareAt(SIZES[at], frameworks))).flat();
}
