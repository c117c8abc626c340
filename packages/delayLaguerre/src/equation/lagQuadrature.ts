import { gaussLegendre, type QuadratureRule } from "@sizelab/numerics";
import type { Mesh, MeshOptions } from "../history/mesh.ts";
import { gaussLaguerre, gaussRadauLaguerre, type LaguerreRule, truncatedRule } from "../laguerre/rules.ts";

/** A finite piece gets this many nodes beyond the N/2 that integrate the history, to resolve the kernel as well. */
const KERNEL_NODES = 10;

/**
 * Quadrature over lags. The whole half-line gets the rule on the mesh's own nodes. With a lower limit or breaks, each
 * finite piece gets Gauss–Legendre and the tail gets shifted Gauss–Laguerre; neither has a node on a jump.
 */
export class LagQuadrature {
  private readonly whole: LaguerreRule;
  private readonly tail: LaguerreRule;
  private readonly finite: QuadratureRule;

  constructor(mesh: Mesh, { degree, nodes }: MeshOptions) {
    const limit = mesh.nodes[mesh.nodes.length - 1];
    this.tail = truncatedRule(gaussLaguerre(degree), limit);
    this.whole = nodes === "zeros" ? this.tail : truncatedRule(gaussRadauLaguerre(degree), limit);
    this.finite = gaussLegendre(Math.ceil(degree / 2) + KERNEL_NODES);
  }

  /** Calls `visit` with each lag and its weight. */
  forEach(edges: readonly number[], rho: number, visit: (lag: number, weight: number) => void): void {
    for (let piece = 0; piece + 1 < edges.length; piece++) {
      const from = edges[piece];
      const half = (edges[piece + 1] - from) / 2;
      if (half === Infinity) {
        const { nodes, rescaledWeights } = from === 0 ? this.whole : this.tail;
        for (let j = 0; j < nodes.length; j++) visit(from + nodes[j] / (2 * rho), rescaledWeights[j] / (2 * rho));
      } else if (half > 0) {
        const { nodes, weights } = this.finite;
        for (let j = 0; j < nodes.length; j++) visit(from + half * (1 + nodes[j]), half * weights[j]);
      }
    }
  }
}
