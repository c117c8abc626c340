export interface Complex {
  readonly re: number;
  readonly im: number;
}

const of = (re: number, im = 0): Complex => ({ re, im });

/** `Math.hypot` is slow, so it is kept for squares that overflow or underflow. */
function modulus(re: number, im: number): number {
  const square = re * re + im * im;
  return square > 1e-290 && square < Infinity ? Math.sqrt(square) : Math.hypot(re, im);
}

/** Arithmetic for code that is not hot. Inner loops keep real and imaginary parts in plain numbers. */
export const complex = {
  of,
  add: (a: Complex, b: Complex): Complex => of(a.re + b.re, a.im + b.im),
  subtract: (a: Complex, b: Complex): Complex => of(a.re - b.re, a.im - b.im),
  multiply: (a: Complex, b: Complex): Complex => of(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re),
  scale: (a: Complex, factor: number): Complex => of(a.re * factor, a.im * factor),
  divide(a: Complex, b: Complex): Complex {
    const size = Math.max(Math.abs(b.re), Math.abs(b.im));
    const re = b.re / size;
    const im = b.im / size;
    const norm = (re * re + im * im) * size;
    return of((a.re * re + a.im * im) / norm, (a.im * re - a.re * im) / norm);
  },
  exp: (a: Complex): Complex => of(Math.exp(a.re) * Math.cos(a.im), Math.exp(a.re) * Math.sin(a.im)),
  abs: (a: Complex): number => modulus(a.re, a.im),
  distance: (a: Complex, b: Complex): number => modulus(a.re - b.re, a.im - b.im),
};

/** Sorts by falling real part, and puts the upper member of a conjugate pair first. */
export function rightmostFirst(a: Complex, b: Complex): number {
  return b.re - a.re || Math.abs(a.im) - Math.abs(b.im) || b.im - a.im;
}
