// A step is a command line, and the file that it reads, if any. CAMPAIGN stands for the case's first campaign, and
// STATE for that campaign's lowest state.

export function command(line) {
  return { words: line.split(' ') };
}

/** The engine is named because `auto` may choose by timing. */
export function explore(input) {
  const contents = JSON.stringify({ seed: 1, engine: 'native', ...input });
  return { ...command('explore campaign.json'), file: { name: 'campaign.json', contents } };
}

/** Imports a 2D field, given as a function of the coordinates in periods of the box. */
export function importField([rows, columns], valueAt, flags) {
  const values = Array.from({ length: rows * columns }, (_, at) =>
    valueAt(Math.floor(at / columns) / rows, (at % columns) / columns),
  );
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${rows}, ${columns}), }`.padEnd(117);
  const contents = Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, 'latin1'),
    Buffer.from(Float64Array.from(values).buffer),
  ]);
  return { ...command(`import field.npy ${flags}`), file: { name: 'field.npy', contents } };
}
