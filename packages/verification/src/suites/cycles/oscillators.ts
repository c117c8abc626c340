import type { FieldFamily, HopfGuess, Loop } from "@sizelab/continuation";
import { evenlySpaced } from "@sizelab/numerics";

type Equations = (state: readonly number[], parameter: number) => readonly number[];

/** A small ODE without a Jacobian. State j is measured in units that make it `factors[j]` as large. */
export function familyOf(factors: readonly number[], equations: Equations): FieldFamily {
  return (parameter) => ({
    dimension: factors.length,
    rightHandSide(_, state, out) {
      const slopes = equations(
        factors.map((factor, j) => state[j] / factor),
        parameter,
      );
      for (let i = 0; i < factors.length; i++) out[i] = slopes[i] * factors[i];
    },
  });
}

/** r′ = r·growth(r², p) and θ′ = turning(r²), in the plane. Its orbits are the circles on which `growth` is zero. */
export function rotation(
  growth: (square: number, p: number) => number,
  turning: (square: number) => number,
): Equations {
  return ([x, y], p) => {
    const square = x * x + y * y;
    const [outwards, around] = [growth(square, p), turning(square)];
    return [outwards * x - around * y, around * x + outwards * y];
  };
}

/** The Stuart–Landau oscillator: for p > 0 a circle of radius √p, with period 2π/(frequency + twist·p). */
export function stuartLandau(frequency = 1, twist = 0): Equations {
  return rotation(
    (square, p) => p - square,
    (square) => frequency + twist * square,
  );
}

/** The Stuart–Landau circle drives further variables, which stay zero on it and bring multipliers of their own. */
export function driven(response: (x: number, y: number, rest: readonly number[]) => readonly number[]): Equations {
  const circle = stuartLandau();
  return ([x, y, ...rest], p) => [...circle([x, y], p), ...response(x, y, rest)];
}

export function hopfAtOrigin(dimension: number, frequency = 1): HopfGuess {
  return { state: new Float64Array(dimension), parameter: 0, frequency };
}

export function circle(radius: number, period: number): Loop {
  return {
    period,
    times: evenlySpaced(0, period, 17),
    stateAt(time, out) {
      const angle = (2 * Math.PI * time) / period;
      out.fill(0).set([radius * Math.cos(angle), radius * Math.sin(angle)]);
    },
  };
}

/** r² on an orbit of a {@link rotation}. */
export function squaredRadius(orbit: Loop, factors: readonly number[]): number {
  const state = new Float64Array(factors.length);
  orbit.stateAt(orbit.period / 3, state);
  return (state[0] / factors[0]) ** 2 + (state[1] / factors[1]) ** 2;
}
