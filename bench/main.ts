import { cpus } from 'node:os';
import { cleanUp } from '../test/support/processes.ts';
import { benchDashboard } from './dashboard.ts';
import { benchStep } from './step.ts';

const BENCHMARKS: Record<string, () => object[] | Promise<object[]>> = { step: benchStep, dashboard: benchDashboard };

const asked = process.argv.slice(2);
if (asked.some((name) => !(name in BENCHMARKS))) {
  console.error(`Choose from: ${Object.keys(BENCHMARKS).join(', ')}`);
  process.exit(2);
}
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of asked.length > 0 ? asked : Object.keys(BENCHMARKS)) {
  console.log(name);
  console.table(await Promise.resolve().then(BENCHMARKS[name]).finally(cleanUp));
}
