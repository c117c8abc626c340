// What `sizelab/pdeCollocation` offers. Every name here is a promise to users; test/api.snapshot.txt records them.
export { Collocation, type CollocationOptions, exportCollocation } from "./index.ts";
