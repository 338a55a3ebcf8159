// Roe's flux through a moving face. States are in units of the total density and sound speed.
import { dot3, IS_SPATIAL, lengthOf, third, VECTOR } from './axes';
import { addTo, both, dot, less, over, sum, takeFrom, times, timesPlus } from './lanes';

/** Wave speeds are rounded off below these, which excludes expansion shocks and keeps the flux differentiable. */
const SLOWEST_SOUND = 0.1;
const SLOWEST_DRIFT = 0.05;
/**
 * In a shock both rise by this, which spreads it over about three cells. A sharper shock jumps from
 * cell to cell, so its linearized motion, and the damping with it, would depend on where the nodes lie.
 */
const SHOCK_SMEARING = 0.75;

function rounded(speed: v128, slowest: v128, extra: v128): v128 {
  const floor = sum(slowest, extra);
  return f64x2.sqrt(dot(speed, speed, floor, floor));
}

function pass(from: usize, to: usize, twiceFlux: v128, halfLength: v128): void {
  const flux = times(twiceFlux, halfLength);
  addTo(from, flux);
  takeFrom(to, flux);
}

/**
 * Adds the flux from the left state to the right to the residual at `from`, and takes it from that at `to`.
 * Returns that of mass. `span` is the area that a square face would have between these two cells.
 */
// prettier-ignore
export function passFlux(
  gamma: f64, shock: v128, span: v128, face: usize, from: usize, to: usize, left: usize, right: usize,
): v128 {
  const rhoL = v128.load(left), uL = v128.load(left, 16), vL = v128.load(left, 32), pL = v128.load(left, 48);
  const rhoR = v128.load(right), uR = v128.load(right, 16), vR = v128.load(right, 32), pR = v128.load(right, 48);
  const wL = third(left + 64), wR = third(right + 64);
  const half = both(0.5);
  const length = lengthOf(face);
  const perLength = over(both(1), length);
  const nx = times(v128.load(face), perLength);
  const ny = times(v128.load(face, 16), perLength);
  const nz = times(third(face + 32), perLength);
  const sweep = times(v128.load(face + VECTOR), perLength);
  const heat = both(gamma / (gamma - 1));
  const enthalpyL = dot(heat, pL, times(half, rhoL), dot3(uL, uL, vL, vL, wL, wL));
  const enthalpyR = dot(heat, pR, times(half, rhoR), dot3(uR, uR, vR, vR, wR, wR));

  // Roe's mean state; √ρL/(√ρL + √ρR) = (ρL + ρ)/(ρL + 2ρ + ρR).
  const rho = f64x2.sqrt(times(rhoL, rhoR));
  const perMasses = over(both(1), times(rho, sum(sum(rhoL, rho), sum(rho, rhoR))));
  const perRhoL = times(sum(rho, rhoR), perMasses);
  const perRhoR = times(sum(rho, rhoL), perMasses);
  const weightL = times(perRhoL, rhoL);
  const weightR = times(perRhoR, rhoR);
  const u = dot(weightL, uL, weightR, uR);
  const v = dot(weightL, vL, weightR, vR);
  const w = dot(weightL, wL, weightR, wR);
  const enthalpy = dot(perRhoL, enthalpyL, perRhoR, enthalpyR);
  const kinetic = times(half, dot3(u, u, v, v, w, w));
  const sound = f64x2.sqrt(times(both(gamma - 1), less(enthalpy, kinetic)));
  const perSound = over(both(1), sound);
  const normal = dot3(u, nx, v, ny, w, nz);
  const relative = less(normal, sweep);

  // |A|·ΔU = |λ₀|·ΔU + mass·(1, u, v, H) + push·(0, nx, ny, uₙ)
  const normalL = dot3(uL, nx, vL, ny, wL, nz);
  const normalR = dot3(uR, nx, vR, ny, wR, nz);
  const smearing = times(both(SHOCK_SMEARING), shock);
  // Across a boundary layer's thin cells the rounding would rival the viscosity.
  const thinness = f64x2.pmin(both(1), times(span, perLength));
  const drift = rounded(relative, times(both(SLOWEST_DRIFT), thinness), smearing);
  const forward = rounded(sum(relative, sound), both(SLOWEST_SOUND), smearing);
  const backward = rounded(less(relative, sound), both(SLOWEST_SOUND), smearing);
  const even = less(times(half, sum(forward, backward)), drift);
  const odd = times(half, less(forward, backward));
  const pressureJump = less(pR, pL);
  const acousticJump = times(pressureJump, perSound);
  const normalJump = times(rho, less(normalR, normalL));
  const mass = times(perSound, dot(even, acousticJump, odd, normalJump));
  const push = dot(odd, acousticJump, even, normalJump);

  const carryL = sum(less(normalL, sweep), drift);
  const carryR = less(less(normalR, sweep), drift);
  const massL = times(rhoL, carryL);
  const massR = times(rhoR, carryR);
  const pressures = sum(pL, pR);
  const force = less(pressures, push);
  const work = less(dot(pressures, sweep, drift, pressureJump), dot(mass, enthalpy, push, normal));
  const halfLength = times(half, length);
  pass(from, to, less(sum(massL, massR), mass), halfLength);
  pass(from + 16, to + 16, timesPlus(force, nx, less(dot(massL, uL, massR, uR), times(mass, u))), halfLength);
  pass(from + 32, to + 32, timesPlus(force, ny, less(dot(massL, vL, massR, vR), times(mass, v))), halfLength);
  pass(from + 48, to + 48, sum(dot(carryL, enthalpyL, carryR, enthalpyR), work), halfLength);
  if (IS_SPATIAL)
    pass(from + 64, to + 64, timesPlus(force, nz, less(dot(massL, wL, massR, wR), times(mass, w))), halfLength);
  return times(less(sum(massL, massR), mass), halfLength);
}
