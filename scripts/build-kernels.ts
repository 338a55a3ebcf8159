/** Compiles the AssemblyScript kernels and embeds them in a module, so that the solver reads no file. */
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

let binary: Uint8Array | undefined;
const { error, stderr } = await asc.main(
  [
    'solver/kernels/assembly/index.ts',
    '--outFile',
    'kernels.wasm',
    ...'-O3 --noAssert --runtime stub --importMemory --enable simd,relaxed-simd'.split(' '),
  ],
  {
    writeFile(_name, contents) {
      if (typeof contents !== 'string') binary = contents;
    },
  },
);
if (error || !binary) throw new Error(`The kernels did not compile:\n${stderr.toString()}`);

writeFileSync(
  'solver/kernels/binary.generated.ts',
  `// Written by scripts/build-kernels.ts.\nexport const kernelsBase64: string =\n  '${Buffer.from(binary).toString('base64')}';\n`,
);
