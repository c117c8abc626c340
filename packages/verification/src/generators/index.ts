export { buildModel } from "./buildModel.ts";
export { type InitialKind, type ModelCase, modelCases } from "./modelCases.ts";
export { type Wave, waveAt, waveConditions, waves } from "./waves.ts";
