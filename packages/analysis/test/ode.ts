import { createModel } from "@sizelab/model";

/** A model of environment variables alone. */
export const ode = (parameters, rates) =>
  createModel({
    parameters,
    environment: Object.fromEntries(Object.entries(rates).map(([name, rate]) => [name, { rate, initial: 0.5 }])),
  });
