// Viscous fluxes and Wilcox's k-ω model of 1988, with its production from the vorticity. The model is
// solved for g = 1/√ω, which is zero at a wall and linear near it.
import { along, AXES, CORNER, dot3, FACE, IS_SPATIAL, MEAN_FLOW, third, velocitySlot } from './axes';
import { addTo, both, dot, less, over, record, sum, takeFrom, times, timesPlus } from './lanes';
import {
  EDDY_VISCOSITY,
  ENERGY,
  ENERGY_UNIT,
  HEAT,
  RECORD,
  SLOT,
  speedSlot,
  VISCOSITY,
  vorticitySquared,
} from './transport';

const ALPHA = 5.0 / 9;
export const BETA = 0.075;
export const BETA_STAR = 0.09;
const SIGMA = 0.5;
const PRANDTL = 0.72;
const TURBULENT_PRANDTL = 0.9;
/** The numbers of a turbulent state, and where it has k, in bytes. */
const TURBULENT: usize = MEAN_FLOW + 2;
const K: usize = 16 * MEAN_FLOW;

/** See FlowKernels.addTurbulenceSources. */
// prettier-ignore
export function addTurbulenceSources(
  count: i32, cells: usize, volumes: usize, primitives: usize, transport: usize, residual: usize,
): void {
  for (let i = 0; i < count; i++, cells += 4) {
    const own = record(transport, cells, RECORD);
    const rho = v128.load(record(primitives, cells, TURBULENT));
    const volume = v128.load(record(volumes, cells, 1));
    const spin = vorticitySquared(own);
    const eddy = v128.load(own + EDDY_VISCOSITY);
    const g = v128.load(own + ENERGY + SLOT);
    const perG = over(both(1), g);
    const decay = times(times(rho, v128.load(own + ENERGY)), times(perG, perG));
    const balance = record(residual, cells, TURBULENT);
    takeFrom(balance + K, times(volume, dot(both(1 / ENERGY_UNIT), times(eddy, spin), both(-BETA_STAR), decay)));

    // ρ·Dg/Dt = βρ/(2g) − αρΩ²g³/2 + ∇·(Γ∇g) − 3Γ|∇g|²/g, with Γ = μ + σμₜ; the faces have the last two.
    const growth = times(both(BETA / 2), rho);
    const stirring = times(times(rho, spin), times(g, times(g, g)));
    takeFrom(balance + K + 16, times(volume, dot(growth, perG, both(-ALPHA / 2), stirring)));
  }
}

function mean(left: usize, right: usize): v128 {
  return times(both(0.5), sum(v128.load(left), v128.load(right)));
}

function pass(from: usize, to: usize, flux: v128): void {
  addTo(from, flux);
  takeFrom(to, flux);
}

/**
 * The share of a face's diffusion of g that a cell feels, 1 − 3Δg/(2g), which brings in −3Γ|∇g|²/g.
 * It is kept from going negative, so that larger neighbours never drive g to zero.
 */
function feltShare(own: v128, other: v128): v128 {
  const size = f64x2.sqrt(timesPlus(own, own, timesPlus(times(both(0.0025), other), other, both(1e-20))));
  const share = less(both(1), over(times(both(1.5), less(other, own)), size));
  return times(both(0.5), sum(share, f64x2.sqrt(timesPlus(share, share, both(0.01)))));
}

/** −(∇u + ∇uᵀ + swelling)·n along an axis, times the viscosity. `slopes` is laid out like a record, without its values. */
// prettier-ignore
function stress(slopes: usize, axis: usize, viscosity: v128, swelling: v128, face: usize, nx: v128, ny: v128, nz: v128): v128 {
  const across = slopes + 16 * axis;
  const turned = dot3(v128.load(across), nx, v128.load(across + SLOT), ny, third(across + speedSlot(2)), nz);
  return times(viscosity, timesPlus(swelling, v128.load(face + 16 * axis), sum(along(slopes + speedSlot(axis), nx, ny, nz), turned)));
}

/** See FlowKernels.addViscousFluxes. */
// prettier-ignore
export function addViscousFluxes(
  count: i32, width: usize, gamma: f64, ends: usize, faces: usize, massFluxes: usize,
  corners: usize, transport: usize, residual: usize, scratch: usize,
): void {
  for (let f = 0; f < count; f++, ends += 8, faces += FACE, massFluxes += 16) {
    const left = record(transport, ends, RECORD);
    const right = record(transport, ends + 4, RECORD);
    const from = record(residual, ends, width);
    const to = record(residual, ends + 4, width);
    const here = record(corners, ends, CORNER);
    const there = record(corners, ends + 4, CORNER);
    const dx = less(v128.load(there), v128.load(here));
    const dy = less(v128.load(there, 16), v128.load(here, 16));
    const dz = less(third(there + 32), third(here + 32));
    const nx = v128.load(faces);
    const ny = v128.load(faces, 16);
    const nz = third(faces + 32);
    const perDepth = over(both(1), dot3(dx, nx, dy, ny, dz, nz));

    // The mean of the two gradients, corrected across the face to match the difference along the edge.
    for (let slot: usize = 0; slot < SLOT * (width - 1); slot += SLOT) {
      const byX = mean(left + slot + 16, right + slot + 16);
      const byY = mean(left + slot + 32, right + slot + 32);
      const byZ = IS_SPATIAL ? mean(left + slot + 48, right + slot + 48) : byY;
      const miss = times(perDepth, less(less(v128.load(right + slot), v128.load(left + slot)), dot3(byX, dx, byY, dy, byZ, dz)));
      v128.store(scratch + slot, timesPlus(miss, nx, byX));
      v128.store(scratch + slot, timesPlus(miss, ny, byY), 16);
      if (IS_SPATIAL) v128.store(scratch + slot, timesPlus(miss, nz, byZ), 32);
    }
    const molecular = mean(left + VISCOSITY, right + VISCOSITY);
    const eddy = mean(left + EDDY_VISCOSITY, right + EDDY_VISCOSITY);
    const viscosity = f64x2.neg(sum(molecular, eddy));
    const divergence = sum(sum(v128.load(scratch), v128.load(scratch + SLOT, 16)), third(scratch + speedSlot(2) + 32));
    const swelling = times(both(-2.0 / 3), divergence);
    const conductivity = dot(both(-1 / (PRANDTL * (gamma - 1))), molecular, both(-1 / (TURBULENT_PRANDTL * (gamma - 1))), eddy);
    let power = times(conductivity, along(scratch + HEAT, nx, ny, nz));
    for (let axis: usize = 0; axis < AXES; axis++) {
      const force = stress(scratch, axis, viscosity, swelling, faces, nx, ny, nz);
      pass(from + velocitySlot(axis), to + velocitySlot(axis), force);
      power = timesPlus(mean(left + speedSlot(axis), right + speedSlot(axis)), force, power);
    }
    pass(from + 48, to + 48, power);
    if (width == MEAN_FLOW) continue;

    // k and g go with the mass, from upwind.
    const mass = v128.load(massFluxes);
    const upwinding = times(both(-0.5), f64x2.sqrt(dot(mass, mass, both(1e-6), along(faces, nx, ny, nz))));
    const diffusivity = f64x2.neg(timesPlus(both(SIGMA), eddy, molecular));
    for (let k: usize = 0; k < 2; k++) {
      const slot = ENERGY + SLOT * k;
      const leftValue = v128.load(left + slot);
      const rightValue = v128.load(right + slot);
      const carried = dot(mass, mean(left + slot, right + slot), upwinding, less(rightValue, leftValue));
      const diffused = times(diffusivity, along(scratch + slot, nx, ny, nz));
      addTo(from + K + 16 * k, timesPlus(diffused, k ? feltShare(leftValue, rightValue) : both(1), carried));
      takeFrom(to + K + 16 * k, timesPlus(diffused, k ? feltShare(rightValue, leftValue) : both(1), carried));
    }
  }
}

/** See FlowKernels.addOpenTurbulence. */
// prettier-ignore
export function addOpenTurbulence(
  count: i32, inletCount: i32, energy: f64, g: f64, cells: usize, inflows: usize, primitives: usize, residual: usize,
): void {
  for (let f = 0; f < count; f++, cells += 4, inflows += 16 * MEAN_FLOW) {
    const own = record(primitives, cells, TURBULENT) + K;
    const balance = record(residual, cells, TURBULENT) + K;
    takeFrom(balance, times(v128.load(inflows), f < inletCount ? both(energy) : v128.load(own)));
    takeFrom(balance + 16, times(v128.load(inflows), f < inletCount ? both(g) : v128.load(own, 16)));
  }
}
