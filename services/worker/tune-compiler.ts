import { setFlagsFromString } from 'node:v8';

/**
 * V8 optimizes on spare cores, and a campaign leaves it none. Inlining array methods and large functions more than
 * doubles its work, and speeds up no run, since the hot loops are plain ones or native.
 */
const FLAGS = [
  '--no-turbo-inline-array-builtins',
  '--max-inlined-bytecode-size=120',
  '--max-inlined-bytecode-size-cumulative=300',
  // Six times the usual wait, since most functions that are only warm never repay their compiling.
  '--interrupt-budget=400000',
];
/** That of Node 20. Later ones have another compiler between, and complain of any flag that they have dropped. */
const MEASURED_ON = '11.';

let isTuned = false;

/** For the whole process. It waits for the first job, since Node's cached code, which starts threads quickly, needs the usual flags. */
export function tuneCompiler(): void {
  if (!isTuned && process.versions.v8.startsWith(MEASURED_ON)) for (const flag of FLAGS) setFlagsFromString(flag);
  isTuned = true;
}
