// A complex number as one SIMD pair: the real part, and then the imaginary part.
import { sumOf } from "./vectors";

export function realPart(z: v128): f64 {
  return f64x2.extract_lane(z, 0);
}

export function imaginaryPart(z: v128): f64 {
  return f64x2.extract_lane(z, 1);
}

export function conjugate(z: v128): v128 {
  return f64x2.mul(z, f64x2(1, -1));
}

export function squaredSize(z: v128): f64 {
  return sumOf(f64x2.mul(z, z));
}

/** Re(a)·b + Im(a)·(i·b). */
export function complexProduct(a: v128, b: v128): v128 {
  const flipped = conjugate(b);
  const turned = f64x2.shuffle(flipped, flipped, 1, 0);
  return f64x2.add(f64x2.mul(f64x2.shuffle(a, a, 0, 0), b), f64x2.mul(f64x2.shuffle(a, a, 1, 1), turned));
}

/** The square of b must not overflow or underflow. */
export function complexQuotient(a: v128, b: v128): v128 {
  return complexProduct(a, f64x2.div(conjugate(b), f64x2.splat(squaredSize(b))));
}
