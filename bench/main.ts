import { cpus } from 'node:os';
import { cleanUp } from '../test/support/processes.ts';
import { setup } from '../test/support/system-packages.ts';
import { benchBarriers } from './barriers.ts';
import { benchDiscovery, benchThroughput } from './campaigns.ts';
import { benchCluster } from './cluster.ts';
import { benchCoordinator } from './coordinator.ts';
import { benchDashboard } from './dashboard.ts';
import { benchDeepen } from './deepen.ts';
import { benchDimensions } from './dimensions.ts';
import { benchFft } from './fft.ts';
import { benchFootprint } from './footprint.ts';
import { benchFormulas, benchTyped } from './formulas.ts';
import { benchGyroid } from './gyroid.ts';
import { benchIdle } from './idle.ts';
import { benchLargeBox } from './large-box.ts';
import { benchResponsive, benchResponsiveStored } from './responsive.ts';
import { benchGrowth, benchRich } from './rich.ts';
import { benchSaddle } from './saddle.ts';
import { benchStep } from './step.ts';
import { markdownTable } from './table.ts';
import { benchWalls, benchWetting } from './walls.ts';

const BENCHMARKS: Record<string, () => Promise<object[]>> = {
  step: benchStep,
  fft: benchFft,
  throughput: benchThroughput,
  discovery: benchDiscovery,
  rich: benchRich,
  formulas: benchFormulas,
  typed: benchTyped,
  'large-box': benchLargeBox,
  'deepen-medium': () => benchDeepen('medium'),
  'deepen-large': () => benchDeepen('large'),
  gyroid: benchGyroid,
  saddle: benchSaddle,
  barriers: benchBarriers,
  dimensions: benchDimensions,
  growth: benchGrowth,
  walls: benchWalls,
  wetting: benchWetting,
  footprint: benchFootprint,
  dashboard: benchDashboard,
  responsive: benchResponsive,
  'responsive-stored': benchResponsiveStored,
  coordinator: benchCoordinator,
  cluster: benchCluster,
  idle: benchIdle,
};

const asked = process.argv.slice(2);
if (asked.some((name) => !(name in BENCHMARKS))) {
  console.error(`Choose from: ${Object.keys(BENCHMARKS).join(', ')}`);
  process.exit(2);
}
setup();
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of asked.length > 0 ? asked : Object.keys(BENCHMARKS)) {
  console.log(`\n${name}\n`);
  console.log(markdownTable(await BENCHMARKS[name]().finally(cleanUp)));
}
