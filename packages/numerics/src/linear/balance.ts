/** What is left of a matrix once the eigenvalues that can be read off its diagonal are taken out. */
export interface Deflated {
  readonly isolated: readonly number[];
  readonly matrix: Float64Array;
  readonly size: number;
}

/** Removes every index whose row or column is zero off the diagonal. The result is a copy. */
export function isolateEigenvalues(matrix: Float64Array, n: number): Deflated {
  const active = Array.from({ length: n }, (_, i) => i);
  const isolated: number[] = [];
  const standsAlone = (i: number): boolean =>
    active.every((j) => j === i || matrix[i * n + j] === 0) || active.every((j) => j === i || matrix[j * n + i] === 0);
  for (let at = active.findIndex(standsAlone); at >= 0; at = active.findIndex(standsAlone)) {
    isolated.push(matrix[active[at] * (n + 1)]);
    active.splice(at, 1);
  }
  const size = active.length;
  const rest = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) rest[i * size + j] = matrix[active[i] * n + active[j]];
  }
  return { isolated, matrix: rest, size };
}

/** Enough for a chain of entries that spans the whole exponent range. Stopping early costs accuracy only. */
const MAX_SWEEPS = 500;

/** Osborne's balancing, in place: a diagonal similarity by powers of two that evens out row and column norms. */
export function balance(a: Float64Array, n: number): void {
  for (let sweep = 0, changed = true; changed && sweep < MAX_SWEEPS; sweep++) {
    changed = false;
    for (let i = 0; i < n; i++) {
      let row = 0;
      let column = 0;
      for (let j = 0; j < n; j++) {
        if (j === i) continue;
        row += Math.abs(a[i * n + j]);
        column += Math.abs(a[j * n + i]);
      }
      if (row < 2 * column && column < 2 * row) continue;
      const factor = 2 ** Math.round((Math.log2(row) - Math.log2(column)) / 2);
      if (!(factor > 0 && column * factor + row / factor < 0.95 * (column + row))) continue;
      changed = true;
      for (let j = 0; j < n; j++) {
        if (j === i) continue;
        a[i * n + j] /= factor;
        a[j * n + i] *= factor;
      }
    }
  }
}
