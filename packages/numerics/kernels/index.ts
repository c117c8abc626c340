import { hessenbergEigenvalues } from "./francis";
import { balance, isolate, reduceToHessenberg, scaleToUnitSize } from "./prepare";
import { address, get, maxAbs, set } from "./vectors";

export { equilibrate, factorComplexLu, factorLu } from "./lu";

/** Destroys the matrix. Returns 0, or 1 for an entry that is not finite, or 2 if the iteration does not converge. */
export function eigenvalues(a: usize, size: i32, re: usize, im: usize): i32 {
  if (!(maxAbs(a, size * size) < Infinity)) return 1;
  memory.fill(im, 0, address(0, size));
  const n = isolate(a, size, re);
  balance(a, n);
  const unit = scaleToUnitSize(a, n);
  reduceToHessenberg(a, n, re);
  if (!hessenbergEigenvalues(a, n, re, im)) return 2;
  for (let i = 0; i < n; i++) {
    set(re, i, get(re, i) * unit);
    set(im, i, get(im, i) * unit);
  }
  return 0;
}
