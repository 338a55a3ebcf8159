import { InputError } from '../../errors.ts';
import { clampedNodes, elementsOf, type Mesh, position, UNIT_SYSTEMS } from '../../structure/mesh.ts';
import type { Sector } from '../../structure/sector.ts';

const UNITS = UNIT_SYSTEMS['mm-t-s'];
const FIELDS_PER_LINE = 16;

/** CalculiX reads 20 characters of a number. */
const decimal = (value: number) => String(Number(value.toPrecision(13)));

function wrapped(numbers: readonly number[], lineEnd: string): string {
  const lines: string[] = [];
  for (let i = 0; i < numbers.length; i += FIELDS_PER_LINE)
    lines.push(numbers.slice(i, i + FIELDS_PER_LINE).join(', '));
  return lines.join(`${lineEnd}\n`);
}

function supportLines({ supports, nodeIds }: Mesh): string[] {
  return supports.map(({ node, direction }) => {
    const freedom = direction.findIndex((component) => Math.abs(component) > 1 - 1e-12) + 1;
    if (freedom === 0)
      throw new InputError('The supports lie askew to the machine axis, which a deck cannot say plainly.');
    return `${nodeIds[node]}, ${freedom}, ${freedom}`;
  });
}

/**
 * A sector as a CalculiX deck in mm, t and s, with its sets, its cyclic-symmetry cards and a step
 * that finds `count` modes at one nodal diameter. The deck has no contact.
 */
export function writeDeck(
  { mesh, blades, cyclicPairs }: Sector,
  nodalDiameter: number,
  count: number,
): string {
  const ids = (nodes: ArrayLike<number>) => Array.from(nodes, (node) => mesh.nodeIds[node]);
  const millimetres = (node: number) =>
    position(mesh, node).map((value) => decimal(Number((value / UNITS.length).toFixed(11))));
  const wave = Math.abs(nodalDiameter);
  // CalculiX refuses a node that is both held and tied.
  const clamped = clampedNodes(mesh);
  const tied = cyclicPairs.filter(({ low, high }) => !clamped.has(low) || !clamped.has(high));
  const sets = {
    ...mesh.nodeSets,
    CYCLIC_LOW: tied.map((pair) => pair.low),
    CYCLIC_HIGH: tied.map((pair) => pair.high),
  };
  return [
    `*HEADING\nOne sector of ${blades}; mm, t, s; machine axis x`,
    '*NODE',
    Array.from(mesh.nodeIds, (id, node) => [id, ...millimetres(node)].join(', ')),
    mesh.blocks.flatMap((block) => [
      `*ELEMENT, TYPE=${block.type}, ELSET=${block.name}`,
      ...elementsOf(block).map((nodes, element) => wrapped([block.ids[element], ...ids(nodes)], ',')),
    ]),
    Object.entries(sets).map(([name, nodes]) => `*NSET, NSET=${name}\n${wrapped(ids(nodes), '')}`),
    [...new Map(mesh.blocks.map((block) => [block.name, block.material]))].flatMap(([name, material]) => [
      `*MATERIAL, NAME=${name}`,
      `*ELASTIC\n${decimal(material.youngsModulus / UNITS.stress)}, ${decimal(material.poissonRatio)}`,
      `*DENSITY\n${decimal(material.density / UNITS.density)}`,
      `*SOLID SECTION, ELSET=${name}, MATERIAL=${name}`,
    ]),
    '*SURFACE, NAME=LOW_FACE, TYPE=NODE\nCYCLIC_LOW',
    '*SURFACE, NAME=HIGH_FACE, TYPE=NODE\nCYCLIC_HIGH',
    '*TIE, NAME=CYCLIC, CYCLIC SYMMETRY, POSITION TOLERANCE=1e-5\nLOW_FACE, HIGH_FACE',
    `*CYCLIC SYMMETRY MODEL, N=${blades}, TIE=CYCLIC\n0, 0, 0, 1, 0, 0`,
    mesh.supports.length > 0 ? ['*BOUNDARY', ...supportLines(mesh)] : [],
    // CalculiX finds each mode of a wave twice.
    `*STEP\n*FREQUENCY\n${2 * count}`,
    `*SELECT CYCLIC SYMMETRY MODES, NMIN=${wave}, NMAX=${wave}\n*END STEP\n`,
  ]
    .flat()
    .join('\n');
}
