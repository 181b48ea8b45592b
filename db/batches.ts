const MOST_ROWS = 500;
const MOST_BYTES = 8 * 2 ** 20;

/** As many rows as one statement should carry. */
export function* batchesOf<Row>(rows: readonly Row[], bytesOf: (row: Row) => number): Generator<Row[]> {
  let [batch, bytes] = [[] as Row[], 0];
  for (const row of rows) {
    if (batch.length === MOST_ROWS || (batch.length > 0 && bytes + bytesOf(row) > MOST_BYTES)) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(row);
    bytes += bytesOf(row);
  }
  if (batch.length > 0) yield batch;
}
