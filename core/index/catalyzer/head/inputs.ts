// What a head reads of each picture.
import { type Matrix, matrix, row } from '../../linear/matrix.ts';

/** A row, or an entry, for each picture. */
export interface HeadInputs {
  /** Pooled by the network itself. */
  features: Matrix;
  histograms: Matrix;
  /** Places × width. */
  tokens: readonly Int8Array[];
}

export function sideBySide(...parts: Matrix[]): Matrix {
  const joined = matrix(
    parts[0].rows,
    parts.reduce((sum, { columns }) => sum + columns, 0),
  );
  for (let at = 0, filled = 0; at < joined.rows; at++) {
    for (const part of parts) {
      joined.data.set(row(part, at), filled);
      filled += part.columns;
    }
  }
  return joined;
}
