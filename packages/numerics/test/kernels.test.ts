import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { expect, test } from "vitest";

test("the committed WebAssembly is what its source compiles to", async () => {
  const baseDir = fileURLToPath(new URL("../kernels", import.meta.url));
  let binary = new Uint8Array();
  const writeFile = (_, contents) => {
    binary = contents;
  };
  const flags =
    "index.ts -O3 --enable simd --runtime stub --noAssert --importMemory --disableWarning 112 --outFile kernels.wasm".split(
      " ",
    );
  const { error, stderr } = await asc.main([...flags, "--baseDir", baseDir], { writeFile });
  expect(error, stderr.toString()).toBeNull();
  await expect(`${Buffer.from(binary).toString("base64")}\n`).toMatchFileSnapshot("../kernels/compiled.base64");
});
