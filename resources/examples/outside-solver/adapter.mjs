// An outside flow solver for BladeCycle, in its smallest form. Yours would move its mesh by
// `surface.harmonics`, solve the flow, and give back the force on each node.
import { readFileSync, writeFileSync } from 'node:fs';

/** The toy law: each face feels a pressure of this many Pa for each m/s of its normal speed, and it excites. */
const IMPEDANCE = 120;

const [requestPath, responsePath] = process.argv.slice(-2);
const { omega, surface } = JSON.parse(readFileSync(requestPath, 'utf8'));
const [motion] = surface.harmonics;

/** @param {number[]} values @param {number} node */
const vectorAt = (values, node) => values.slice(3 * node, 3 * node + 3);

/** The outward normal times the area, from the diagonals. @param {number[]} corners */
function areaOf([a, b, c, d = a]) {
  const [first, second] = [
    [a, c],
    [b, d],
  ].map(([from, to]) =>
    vectorAt(surface.positions, to).map((value, i) => value - surface.positions[3 * from + i]),
  );
  return [1, 2, 0].map((i) => (first[i] * second[(i + 1) % 3] - first[(i + 1) % 3] * second[i]) / 2);
}

const force = { re: motion.re.map(() => 0), im: motion.re.map(() => 0) };
for (const face of surface.faces) {
  const corners = face.slice(0, face.length % 3 === 0 ? 3 : 4);
  const area = areaOf(corners);
  const gain = (IMPEDANCE * omega) / (corners.length * Math.hypot(...area));
  for (const node of corners) {
    const [re, im] = [motion.re, motion.im].map((part) =>
      vectorAt(part, node).reduce((sum, value, i) => sum + value * area[i], 0),
    );
    // The velocity is iω times the displacement.
    area.forEach((part, i) => {
      force.re[3 * node + i] -= gain * im * part;
      force.im[3 * node + i] += gain * re * part;
    });
  }
}
writeFileSync(responsePath, JSON.stringify({ converged: true, surfaceForces: [force] }));
