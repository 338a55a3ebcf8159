// The Euler equations' residual, face by face.
import { addTo, both, dot, less, over, record, sum, times, timesPlus } from './lanes';
import { passFlux } from './roe';

/** MUSCL's κ; a third makes the reconstruction of third order along a regular row of nodes. */
const KAPPA = 1.0 / 3;
/** The shock sensor sets in where the pressure bends by this share of its sum at an edge's two ends. */
const SHOCK_BEND = 0.02;

/** See FlowKernels.findPrimitives. */
export function findPrimitives(
  count: i32,
  width: usize,
  gamma: f64,
  conserved: usize,
  primitives: usize,
): void {
  for (let i = 0; i < count; i++, conserved += 16 * width, primitives += 16 * width) {
    const perRho = over(both(1), v128.load(conserved));
    const u = times(v128.load(conserved, 16), perRho);
    const v = times(v128.load(conserved, 32), perRho);
    const twiceKinetic = dot(u, v128.load(conserved, 16), v, v128.load(conserved, 32));
    v128.store(primitives, v128.load(conserved));
    for (let k: usize = 64; k < 16 * width; k += 16)
      v128.store(primitives + k, times(v128.load(conserved + k), perRho));
    v128.store(primitives, u, 16);
    v128.store(primitives, v, 32);
    v128.store(
      primitives,
      times(both(gamma - 1), timesPlus(both(-0.5), twiceKinetic, v128.load(conserved, 48))),
      48,
    );
  }
}

/** See FlowKernels.findGradients. */
export function findGradients(
  count: i32,
  width: usize,
  starts: usize,
  neighbours: usize,
  weights: usize,
  primitives: usize,
  gradients: usize,
): void {
  for (let i: usize = 0; i < <usize>count; i++) {
    const first = <usize>load<i32>(starts + 4 * i);
    const end = <usize>load<i32>(starts + 4 * i + 4);
    for (let pair: usize = 0; pair < 16 * width; pair += 32) {
      const own = primitives + 16 * width * i + pair;
      let firstX = both(0);
      let firstY = firstX;
      let secondX = firstX;
      let secondY = firstX;
      for (let k = first; k < end; k++) {
        const other = record(primitives, neighbours + 4 * k, width) + pair;
        const weightX = v128.load64_splat(weights + 16 * k);
        const weightY = v128.load64_splat(weights + 16 * k, 8);
        const firstRise = less(v128.load(other), v128.load(own));
        const secondRise = less(v128.load(other, 16), v128.load(own, 16));
        firstX = timesPlus(weightX, firstRise, firstX);
        firstY = timesPlus(weightY, firstRise, firstY);
        secondX = timesPlus(weightX, secondRise, secondX);
        secondY = timesPlus(weightY, secondRise, secondY);
      }
      const gradient = gradients + 32 * width * i + 2 * pair;
      v128.store(gradient, firstX);
      v128.store(gradient, firstY, 16);
      v128.store(gradient, secondX, 32);
      v128.store(gradient, secondY, 48);
    }
  }
}

/** From a node to the middle of its edge, by van Albada's limiter; `ahead` is the rise along that edge. */
function halfRise(ahead: v128, gradient: usize, dx: v128, dy: v128, smooth: v128): v128 {
  const central = dot(v128.load(gradient), dx, v128.load(gradient, 16), dy);
  const bend = less(ahead, central);
  // Like van Albada's (2ab + 2ε²)/(a² + b² + 2ε²) for the rises a ahead and b behind, but never negative.
  const level = timesPlus(central, central, smooth);
  const share = over(level, timesPlus(bend, bend, level));
  const limiter = times(share, share);
  return times(times(both(0.5), limiter), timesPlus(times(both(KAPPA), limiter), bend, central));
}

/** From 0 where the pressure is smooth along an edge, to 1 where it bends sharply at either end. */
function shockSensor(
  left: usize,
  right: usize,
  leftGradient: usize,
  rightGradient: usize,
  dx: v128,
  dy: v128,
): v128 {
  const rise = less(v128.load(right, 48), v128.load(left, 48));
  const leftBend = less(rise, dot(v128.load(leftGradient, 96), dx, v128.load(leftGradient, 112), dy));
  const rightBend = less(rise, dot(v128.load(rightGradient, 96), dx, v128.load(rightGradient, 112), dy));
  const bends = dot(leftBend, leftBend, rightBend, rightBend);
  const threshold = times(both(SHOCK_BEND), sum(v128.load(left, 48), v128.load(right, 48)));
  const share = over(bends, timesPlus(threshold, threshold, bends));
  return times(share, share);
}

/** See FlowKernels.addFaceFluxes. */
// prettier-ignore
export function addFaceFluxes(
  count: i32, width: usize, gamma: f64, smoothness: f64, sharpness: f64,
  ends: usize, spans: usize, faces: usize, primitives: usize, gradients: usize, residual: usize,
  massFluxes: usize, scratch: usize,
): void {
  const smooth = both(smoothness * smoothness);
  for (let f = 0; f < count; f++, ends += 8, spans += 16, faces += 48, massFluxes += 16) {
    const left = record(primitives, ends, width);
    const right = record(primitives, ends + 4, width);
    const leftGradient = record(gradients, ends, 2 * width);
    const rightGradient = record(gradients, ends + 4, 2 * width);
    const dx = v128.load64_splat(spans);
    const dy = v128.load64_splat(spans, 8);
    const shock = shockSensor(left, right, leftGradient, rightGradient, dx, dy);
    const reach = times(both(sharpness), less(both(1), shock));
    for (let k: usize = 0; k < 64; k += 16) {
      const rise = less(v128.load(right + k), v128.load(left + k));
      const fromLeft = halfRise(rise, leftGradient + 2 * k, dx, dy, smooth);
      const fromRight = halfRise(rise, rightGradient + 2 * k, dx, dy, smooth);
      v128.store(scratch + k, timesPlus(reach, fromLeft, v128.load(left + k)));
      v128.store(scratch + k, timesPlus(f64x2.neg(reach), fromRight, v128.load(right + k)), 64);
    }
    const span = f64x2.sqrt(dot(dx, dx, dy, dy));
    const from = record(residual, ends, width);
    const to = record(residual, ends + 4, width);
    v128.store(massFluxes, passBetween(gamma, shock, span, faces, from, to, scratch, scratch + 64));
  }
}

function passBetween(
  gamma: f64,
  shock: v128,
  span: v128,
  face: usize,
  from: usize,
  to: usize,
  left: usize,
  right: usize,
): v128 {
  // prettier-ignore
  return passFlux(
    gamma, shock, span, face, from, to,
    v128.load(left), v128.load(left, 16), v128.load(left, 32), v128.load(left, 48),
    v128.load(right), v128.load(right, 16), v128.load(right, 32), v128.load(right, 48),
  );
}

/** See FlowKernels.addOpenFluxes. */
// prettier-ignore
export function addOpenFluxes(
  count: i32, width: usize, gamma: f64, cells: usize, faces: usize,
  primitives: usize, exterior: usize, residual: usize, inflows: usize,
): void {
  for (let f = 0; f < count; f++, cells += 4, faces += 48, exterior += 64, inflows += 64)
    passBetween(gamma, both(0), both(1), faces, record(residual, cells, width), inflows, record(primitives, cells, width), exterior);
}

/** See FlowKernels.addWallFluxes. */
// prettier-ignore
export function addWallFluxes(
  count: i32, width: usize, ownShare: f64, walls: usize, faces: usize, primitives: usize, residual: usize, loads: usize,
): void {
  for (let w = 0; w < count; w++, walls += 12, faces += 48, loads += 32) {
    const own = record(primitives, walls, width);
    const other = record(primitives, walls + 4, width);
    const nx = v128.load(faces);
    const ny = v128.load(faces, 16);
    const sweep = v128.load(faces, 32);
    const pressure = dot(both(ownShare), v128.load(own, 48), both(1 - ownShare), v128.load(other, 48));
    const balance = record(residual, walls, width);
    v128.store(loads, times(pressure, nx));
    v128.store(loads, times(pressure, ny), 16);
    addTo(balance + 16, times(pressure, nx));
    addTo(balance + 32, times(pressure, ny));
    addTo(balance + 48, times(pressure, sweep));
  }
}
