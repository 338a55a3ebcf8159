// Viscous fluxes and Wilcox's k-ω model of 1988, with its production from the vorticity. The model is
// solved for g = 1/√ω, which is zero at a wall and linear near it. A state's fifth and sixth numbers are
// k per ENERGY_UNIT, and g.
import { addTo, both, dot, less, over, record, sum, takeFrom, times, timesPlus } from './lanes';

const ALPHA = 5.0 / 9;
const BETA = 0.075;
const BETA_STAR = 0.09;
const SIGMA = 0.5;
const PRANDTL = 0.72;
const TURBULENT_PRANDTL = 0.9;
const ENERGY_UNIT = 0.01;
/** A wall takes this many times the density's worth of any slip, k or g, per unit of length and time. */
const WALL_GRIP = 100.0;

// A cell's transport record: u, v, T, k and g, each with its x and y derivative, then μ and μₜ.
const RECORD = 17;
const VISCOSITY = 240;
const EDDY_VISCOSITY = 256;

/** Stores a value and its gradient on the moved mesh, from that on the mesh at rest. */
function storeMoved(to: usize, value: v128, byX: v128, byY: v128, stretch: usize, perArea: v128): void {
  v128.store(to, value);
  v128.store(
    to,
    times(perArea, less(times(v128.load(stretch, 48), byX), times(v128.load(stretch, 32), byY))),
    16,
  );
  v128.store(
    to,
    times(perArea, less(times(v128.load(stretch), byY), times(v128.load(stretch, 16), byX))),
    32,
  );
}

/** See FlowKernels.findTransport. */
// prettier-ignore
export function findTransport(
  count: i32, gamma: f64, viscosity: f64, sutherland: f64, eddyShare: f64,
  primitives: usize, gradients: usize, stretch: usize, transport: usize,
): void {
  for (let i = 0; i < count; i++, primitives += 96, gradients += 192, stretch += 128, transport += 16 * RECORD) {
    const area = less(times(v128.load(stretch), v128.load(stretch, 48)), times(v128.load(stretch, 16), v128.load(stretch, 32)));
    const perArea = over(both(1), area);
    for (let slot: usize = 0; slot < 5; slot++) {
      const gradient = gradients + 32 * (slot + 1);
      storeMoved(transport + 48 * slot, v128.load(primitives + 16 * (slot + 1)), v128.load(gradient), v128.load(gradient, 16), stretch, perArea);
    }
    // The temperature, per the total one, takes the pressure's slot.
    const perRho = over(both(1), v128.load(primitives));
    const heat = times(times(both(gamma), v128.load(primitives, 48)), perRho);
    const byX = times(perRho, less(times(both(gamma), v128.load(gradients, 96)), times(heat, v128.load(gradients))));
    const byY = times(perRho, less(times(both(gamma), v128.load(gradients, 112)), times(heat, v128.load(gradients, 16))));
    storeMoved(transport + 96, heat, byX, byY, stretch, perArea);

    const warmth = over(times(heat, f64x2.sqrt(heat)), sum(heat, both(sutherland)));
    v128.store(transport, times(both(viscosity * (1 + sutherland)), warmth), VISCOSITY);
    // An iterate's k may dip below zero, and then makes no eddy viscosity.
    const energy = v128.load(primitives, 64);
    const positive = sum(energy, f64x2.sqrt(timesPlus(energy, energy, both(1e-12))));
    const g = v128.load(primitives, 80);
    const eddy = times(times(v128.load(primitives), positive), times(g, g));
    v128.store(transport, times(both(0.5 * ENERGY_UNIT * eddyShare), eddy), EDDY_VISCOSITY);
  }
}

/** See FlowKernels.addTurbulenceSources. */
// prettier-ignore
export function addTurbulenceSources(
  count: i32, cells: usize, volumes: usize, primitives: usize, transport: usize, residual: usize,
): void {
  for (let i = 0; i < count; i++, cells += 4) {
    const own = record(transport, cells, RECORD);
    const rho = v128.load(record(primitives, cells, 6));
    const volume = v128.load(record(volumes, cells, 1));
    const vorticity = less(v128.load(own, 64), v128.load(own, 32));
    const spin = times(vorticity, vorticity);
    const eddy = v128.load(own, EDDY_VISCOSITY);
    const g = v128.load(own, 192);
    const perG = over(both(1), g);
    const decay = times(times(rho, v128.load(own, 144)), times(perG, perG));
    const balance = record(residual, cells, 6);
    takeFrom(balance + 64, times(volume, dot(both(1 / ENERGY_UNIT), times(eddy, spin), both(-BETA_STAR), decay)));

    // ρ·Dg/Dt = βρ/(2g) − αρΩ²g³/2 + ∇·(Γ∇g) − 3Γ|∇g|²/g, with Γ = μ + σμₜ; the faces have the last two.
    const growth = times(both(BETA / 2), rho);
    const stirring = times(times(rho, spin), times(g, times(g, g)));
    takeFrom(balance + 80, times(volume, dot(growth, perG, both(-ALPHA / 2), stirring)));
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

/** See FlowKernels.addViscousFluxes. */
// prettier-ignore
export function addViscousFluxes(
  count: i32, gamma: f64, ends: usize, faces: usize, massFluxes: usize,
  corners: usize, transport: usize, residual: usize, scratch: usize,
): void {
  for (let f = 0; f < count; f++, ends += 8, faces += 48, massFluxes += 16) {
    const left = record(transport, ends, RECORD);
    const right = record(transport, ends + 4, RECORD);
    const from = record(residual, ends, 6);
    const to = record(residual, ends + 4, 6);
    const dx = less(v128.load(record(corners, ends + 4, 4)), v128.load(record(corners, ends, 4)));
    const dy = less(v128.load(record(corners, ends + 4, 4), 16), v128.load(record(corners, ends, 4), 16));
    const nx = v128.load(faces);
    const ny = v128.load(faces, 16);
    const perDepth = over(both(1), dot(dx, nx, dy, ny));

    // The mean of the two gradients, corrected across the face to match the difference along the edge.
    for (let slot: usize = 0; slot < 240; slot += 48) {
      const byX = mean(left + slot + 16, right + slot + 16);
      const byY = mean(left + slot + 32, right + slot + 32);
      const miss = times(perDepth, less(less(v128.load(right + slot), v128.load(left + slot)), dot(byX, dx, byY, dy)));
      v128.store(scratch + slot, timesPlus(miss, nx, byX));
      v128.store(scratch + slot, timesPlus(miss, ny, byY), 16);
    }
    const molecular = mean(left + VISCOSITY, right + VISCOSITY);
    const eddy = mean(left + EDDY_VISCOSITY, right + EDDY_VISCOSITY);
    const viscosity = f64x2.neg(sum(molecular, eddy));
    const swelling = times(both(-2.0 / 3), sum(v128.load(scratch), v128.load(scratch, 64)));
    const shear = sum(v128.load(scratch, 16), v128.load(scratch, 48));
    const forceX = times(viscosity, dot(timesPlus(both(2), v128.load(scratch), swelling), nx, shear, ny));
    const forceY = times(viscosity, dot(shear, nx, timesPlus(both(2), v128.load(scratch, 64), swelling), ny));
    const conductivity = dot(both(-1 / (PRANDTL * (gamma - 1))), molecular, both(-1 / (TURBULENT_PRANDTL * (gamma - 1))), eddy);
    const work = dot(mean(left, right), forceX, mean(left + 48, right + 48), forceY);
    pass(from + 16, to + 16, forceX);
    pass(from + 32, to + 32, forceY);
    pass(from + 48, to + 48, timesPlus(conductivity, dot(v128.load(scratch, 96), nx, v128.load(scratch, 112), ny), work));

    // k and g go with the mass, from upwind.
    const mass = v128.load(massFluxes);
    const upwinding = times(both(-0.5), f64x2.sqrt(dot(mass, mass, both(1e-6), dot(nx, nx, ny, ny))));
    const diffusivity = f64x2.neg(timesPlus(both(SIGMA), eddy, molecular));
    for (let k: usize = 0; k < 2; k++) {
      const slot = 144 + 48 * k;
      const carried = dot(mass, mean(left + slot, right + slot), upwinding, less(v128.load(right + slot), v128.load(left + slot)));
      const slope = dot(v128.load(scratch + slot), nx, v128.load(scratch + slot, 16), ny);
      const diffused = times(diffusivity, slope);
      const leftValue = v128.load(left + slot);
      const rightValue = v128.load(right + slot);
      addTo(from + 64 + 16 * k, timesPlus(diffused, k ? feltShare(leftValue, rightValue) : both(1), carried));
      takeFrom(to + 64 + 16 * k, timesPlus(diffused, k ? feltShare(rightValue, leftValue) : both(1), carried));
    }
  }
}

/** See FlowKernels.addOpenTurbulence. */
// prettier-ignore
export function addOpenTurbulence(
  count: i32, inletCount: i32, energy: f64, g: f64, cells: usize, inflows: usize, primitives: usize, residual: usize,
): void {
  for (let f = 0; f < count; f++, cells += 4, inflows += 64) {
    const own = record(primitives, cells, 6);
    const balance = record(residual, cells, 6);
    takeFrom(balance + 64, times(v128.load(inflows), f < inletCount ? both(energy) : v128.load(own, 64)));
    takeFrom(balance + 80, times(v128.load(inflows), f < inletCount ? both(g) : v128.load(own, 80)));
  }
}

/** See FlowKernels.addWallGrip. */
// prettier-ignore
export function addWallGrip(
  count: i32, walls: usize, faces: usize, corners: usize, conserved: usize, residual: usize, loads: usize,
): void {
  for (let w = 0; w < count; w++, walls += 12, faces += 48, loads += 32) {
    const own = record(conserved, walls, 6);
    const corner = record(corners, walls, 4);
    const balance = record(residual, walls, 6);
    const grip = times(both(WALL_GRIP), f64x2.sqrt(dot(v128.load(faces), v128.load(faces), v128.load(faces, 16), v128.load(faces, 16))));
    for (let axis: usize = 0; axis < 32; axis += 16) {
      const speed = v128.load(corner + axis, 32);
      const force = times(grip, less(v128.load(own + axis, 16), times(v128.load(own), speed)));
      addTo(loads + axis, force);
      addTo(balance + 16 + axis, force);
      addTo(balance + 48, times(force, speed));
      addTo(balance + 64 + axis, times(grip, v128.load(own + axis, 64)));
    }
  }
}
