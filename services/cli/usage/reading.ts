// The flags that say how a user's file is to be read.
import { Option } from 'commander';
import { parseAxes, parseFrame, parseNumber, parseNumbers } from '../arguments.ts';
import { option } from './define.ts';

function withEarlierFields(text: string, earlier?: string): string {
  return earlier?.includes('=') && text.includes('=') ? `${earlier},${text}` : text;
}

export function readingFlags(heading: string): Option[] {
  return [
    new Option(
      '--array <name>',
      "the column, array or dataset, where it has several; for a formula's fields, as in a=phiA,b=phiB",
    ).argParser(withEarlierFields),
    option('--frame <number>', 'one frame of a time series: "last", or counted from 0', parseFrame),
    option('--axes <letters>', 'what each axis of the array is, such as y,x or t,x,y (default: x first)', parseAxes),
    option('--endpoint', 'the last sample of each axis repeats the first; between walls, the ends lie on them'),
    option('--no-endpoint', 'it does not (default: decided from the file)'),
    option('--endpoint-along <letters>', 'it does along these axes only, such as x or x,z', parseAxes),
    option(
      '--ghost-layers <counts>',
      'layers of ghost cells to drop at each end (default: decided from the file)',
      parseNumbers,
    ),
    option(
      '--origin <position>',
      'where the first sample lies, for a formula in x, y or z (default: decided from the file)',
      parseNumbers,
    ),
    option('--scale <factor>', "the problem's variable is this times the file's, plus the offset", parseNumber),
    option('--offset <number>', '(default: 0)', parseNumber),
    option('--as-is', 'go on despite a doubt about the phases, the faces or the box'),
  ].map((each) => each.helpGroup(heading));
}
