// `npm run build:native`. Unlike the whole build, it fails if the kernels do.
import { prepareKernels } from './kernels.mjs';

if (!prepareKernels()) process.exitCode = 1;
