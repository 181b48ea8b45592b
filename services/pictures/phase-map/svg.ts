import { describeProblem } from '../../functional/describe.ts';
import type { Campaign } from '../../model/catalog.ts';
import type { PhaseDiagram } from '../../model/findings.ts';
import { svgFile } from '../svg-file.ts';
import { drawMap } from './draw.ts';
import { phaseMaps } from './map.ts';
import { phaseStyles } from './styles.ts';
import { hatchPatterns } from './symbols.ts';

const MAP_WIDTH = 640;

/** A sweep's maps as one file. */
export function phaseMapSvg(
  { name, problem, scope }: Pick<Campaign, 'name' | 'problem' | 'scope'>,
  diagrams: readonly PhaseDiagram[],
): string {
  const styles = phaseStyles(diagrams);
  const maps = phaseMaps(scope, diagrams, problem);
  const drawings = maps.map((map) => drawMap(map, styles, MAP_WIDTH));
  const about = { title: name || 'Phase diagram', description: describeProblem(problem, scope) };
  return svgFile(about, drawings, MAP_WIDTH, hatchPatterns(styles.values()));
}
