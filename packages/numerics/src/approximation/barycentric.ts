/** Polynomial interpolation in barycentric form (Berrut and Trefethen, SIAM Review 46, 2004). */
export class LagrangeBasis {
  readonly nodes: Float64Array;
  private readonly weights: Float64Array;

  /** `nodes` are ascending. */
  constructor(nodes: Float64Array) {
    this.nodes = nodes;
    // An interval of length 4 has capacity 1, so there the products neither overflow nor underflow.
    const stretch = 4 / (nodes[nodes.length - 1] - nodes[0]);
    this.weights = nodes.map((node, j) => {
      let product = 1;
      for (let i = 0; i < nodes.length; i++) if (i !== j) product *= (node - nodes[i]) * stretch;
      return 1 / product;
    });
  }

  /** Writes ℓ_j(x) for every j. */
  valuesAt(x: number, out: Float64Array): void {
    const { nodes, weights } = this;
    let sum = 0;
    for (let j = 0; j < nodes.length; j++) {
      out[j] = weights[j] / (x - nodes[j]);
      if (Math.abs(out[j]) === Infinity) {
        out.fill(0, 0, nodes.length);
        out[j] = 1;
        return;
      }
      sum += out[j];
    }
    for (let j = 0; j < nodes.length; j++) out[j] /= sum;
  }

  /** The polynomial through `values`, at x. */
  interpolate(values: ArrayLike<number>, x: number): number {
    const { nodes, weights } = this;
    let numerator = 0;
    let denominator = 0;
    for (let j = 0; j < nodes.length; j++) {
      const term = weights[j] / (x - nodes[j]);
      if (Math.abs(term) === Infinity) return values[j];
      numerator += term * values[j];
      denominator += term;
    }
    return numerator / denominator;
  }

  /** d_ij = ℓ_j′(x_i), row by row. The diagonal makes each row sum to zero, which keeps round-off small. */
  differentiationMatrix(): Float64Array {
    const { nodes, weights } = this;
    const n = nodes.length;
    const matrix = new Float64Array(n * n);
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let j = 0; j < n; j++) {
        if (j === i) continue;
        matrix[i * n + j] = weights[j] / (weights[i] * (nodes[i] - nodes[j]));
        sum += matrix[i * n + j];
      }
      matrix[i * n + i] = -sum;
    }
    return matrix;
  }
}
