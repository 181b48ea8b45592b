import type { Command } from 'commander';
import { parseLengths, parseNumber, parseNumbers } from '../arguments.ts';
import { addForCatalog, option } from './define.ts';
import { problemFlags } from './problem.ts';
import { readingFlags } from './reading.ts';

export function addFileCommands(program: Command): void {
  program.commandsGroup('Files:');
  addForCatalog(program, {
    usage: 'export [id]',
    summary: "write a state's field, a list of states, a phase or bifurcation diagram, a graph or a path",
    examples: [
      'export s-8d02b7c6e1 --out tube.vti',
      'export s-8d02b7c6e1 --out tube.npy --shape 128,128,128',
      'export s-41c7a09be2 --out shell.npy --field a',
      'export --out catalog.csv',
      'export c-3f9a1c07d2 --out diagram.svg',
      'export c-3f9a1c07d2 --boundaries --out boundaries.csv',
      'export c-5b1e77a0c3 --out graph.graphml',
      'export s-0bdc7814ee --out path.pvd',
    ],
    options: [
      option(
        '--out <file>',
        '.npy, .npz, .vti or .csv for a field, .png for its picture and .svg for that with its key; .csv or .json for a list; .svg for a diagram, or .csv for a followed branch; .svg or .graphml for a graph; .pvd for the path over a saddle',
      ),
      option('--boundaries', "a sweep's phase boundaries as .csv, in place of its states"),
      option('--barriers', "a connected sweep's barriers against its parameter, as .svg or .csv"),
      option('--graph', "a connected sweep's graph, in place of its phase diagram"),
      option('--lowest <count>', 'draw only this many of the lowest minimizers in a graph', parseNumber),
      option('--field <name>', 'only this one, of a state with several fields'),
      option('--shape <sides>', 'interpolate the field to this grid', parseNumbers),
    ],
    run: async (id, options) => (await import('../commands/export.ts')).exportAnything(id, options),
  });
  addForCatalog(program, {
    usage: 'import <file>',
    summary: 'refine a field from another code, and say which state it is or add it',
    examples: [
      'import field.npy --epsilon 0.02',
      'import run.h5 --array c --frame last --epsilon 1.41421 --phases 0,1 --lengths 128',
      'import blend.npz --problem blend.yaml',
      'import run.vti --energy "e^2/2*grad2(c) + c^2*(1-c)^2" --field c --set e=0.02',
      'import values.txt --epsilon 0.02 --shape 64,32 --lengths 2,1',
      'import c.npy --functional double-well --kappa 2 --rho 5 --phases 0.3,0.7 --lengths 200',
      'import psi.npy --functional landau-brazovskii --xi 1 --gamma 0 --tau -0.25 --lengths 50 --scale 2.44949',
    ],
    options: [
      ...problemFlags({ phases: "with --epsilon, the file's two phases, which are mapped to -1 and 1" }),
      option('--problem <file>', 'a campaign file that states the energy, the means, the box and the walls'),
      option('--mass <mean>', `a number, or "free" (default: the field's mean)`, (text) =>
        text.trim().toLowerCase() === 'free' ? 'free' : parseNumber(text),
      ),
      option(
        '--lengths <sides>',
        "sides of the box, such as 2,1 or 2pi (default: from the file's coordinates, or all 1)",
        parseLengths,
      ),
      ...readingFlags('The file (docs/import.md has the formats):'),
    ],
    run: async (file, options) => (await import('../commands/import.ts')).importField(file, options),
  });
  addForCatalog(program, {
    usage: 'dump',
    summary: 'write the whole catalog to one archive',
    examples: ['dump --out catalog.rzs'],
    options: [option('--out <file>', 'the archive').default('catalog.rzs')],
    run: async (options) => (await import('../commands/archive.ts')).dump(options),
  });
  addForCatalog(program, {
    usage: 'restore <file>',
    summary: 'add an archive to a catalog that has none of its problems',
    examples: ['restore catalog.rzs --server head-node:50051'],
    run: async (file, options) => (await import('../commands/archive.ts')).restore(file, options),
  });
}
