import { type EliminationPlan, planElimination } from '../../linalg/elimination-plan.ts';
import { listAt, packLists } from '../../linalg/sparse.ts';
import { type Grid, openNodes } from './grid.ts';

/** The Jacobian's blocks between the nodes of one element alone. Its separators are half as thick, so its factors cost about a quarter. */
export function compactPlan({ mesh, plan, nodes, triangles, quads }: Grid): EliminationPlan {
  const cliques = openNodes(mesh).map((side) => Array.from(side));
  for (const [elements, corners] of [
    [triangles, 3],
    [quads, 4],
  ] as const)
    for (let k = 0; k < elements.length; k += 2 * corners)
      cliques.push([...new Set(Array.from(elements.subarray(k, k + corners), (cell) => nodes[cell]))]);
  const near = Array.from({ length: mesh.nodeCount }, () => new Set<number>());
  for (const clique of cliques) for (const node of clique) for (const other of clique) near[node].add(other);
  const lists = packLists(cliques);
  const keys = [0, 1].map((axis) =>
    Float64Array.from(cliques, (_, i) => mesh.points[2 * listAt(lists, i)[0] + axis]),
  );
  return planElimination(plan, lists, keys, (block) => near[plan.rows[block]].has(plan.columns[block]));
}
