import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ModesReport } from '../main/study/reports.ts';
import { writeDeck } from '../solver/formats/deck/write-deck.ts';
import { generateSector } from '../solver/structure/generator/generate.ts';
import { BENCHMARK_WHEEL } from '../solver/structure/generator/parameters.ts';
import { type Figure, largestRelativeError } from './figures.ts';
import { hasCalculix, runBladeCycle, runCalculix, scratchFolder } from './programs.ts';
import { inTetrahedra } from './remesh.ts';
import { referenceMesh, sectorOf } from './sectors.ts';

/** Both programs read the same written deck. */
export function againstCalculix(): Figure[] {
  if (!hasCalculix()) {
    console.log('  skipped: CalculiX (ccx) is not installed');
    return [];
  }
  const folder = scratchFolder();
  const meshes = {
    'benchmark wheel, C3D20': generateSector(BENCHMARK_WHEEL),
    'reference sector, C3D10': inTetrahedra(referenceMesh()),
  };
  return Object.entries(meshes).flatMap(([name, mesh]) =>
    [0, 1, 4, 25].map((nodalDiameter) => {
      const deck = join(folder, 'sector.inp');
      writeFileSync(deck, writeDeck(sectorOf(mesh), nodalDiameter, 6));
      const { report } = runBladeCycle<ModesReport>(['modes', deck, '--count', '6']);
      const value = largestRelativeError(
        report.modes[0].frequencies,
        runCalculix(folder, 'sector').frequencies,
      );
      return { what: `${name}, ND ${nodalDiameter}: six frequencies, worst error`, value, atMost: 1e-5 };
    }),
  );
}
