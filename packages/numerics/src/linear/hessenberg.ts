/** Reduces a matrix in place to upper Hessenberg form by Householder similarities. */
export function reduceToHessenberg(a: Float64Array, n: number): void {
  const reflector = new Float64Array(n);
  const combination = new Float64Array(n);
  for (let k = 0; k < n - 2; k++) {
    const first = k + 1;
    let below = 0;
    for (let i = first + 1; i < n; i++) below += a[i * n + k] * a[i * n + k];
    if (below === 0) {
      for (let i = first + 1; i < n; i++) a[i * n + k] = 0;
      continue;
    }
    const head = a[first * n + k];
    const image = (head > 0 ? -1 : 1) * Math.sqrt(head * head + below);
    const weight = (image - head) / image;
    reflector[first] = 1;
    a[first * n + k] = image;
    for (let i = first + 1; i < n; i++) {
      reflector[i] = a[i * n + k] / (head - image);
      a[i * n + k] = 0;
    }

    combination.fill(0);
    for (let i = first; i < n; i++) {
      const entry = reflector[i];
      for (let j = first, at = i * n + j; j < n; j++, at++) combination[j] += entry * a[at];
    }
    for (let i = 0; i < n; i++) {
      // The reflection from the left (rows below k only) and the one from the right share a pass over the row.
      const left = i < first ? 0 : weight * reflector[i];
      let sum = 0;
      for (let j = first, at = i * n + j; j < n; j++, at++) {
        const entry = a[at] - left * combination[j];
        a[at] = entry;
        sum += entry * reflector[j];
      }
      sum *= weight;
      for (let j = first, at = i * n + j; j < n; j++, at++) a[at] -= sum * reflector[j];
    }
  }
}
