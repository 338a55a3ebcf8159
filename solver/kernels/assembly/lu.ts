import { addScaled, at, scale } from './address';

/** See Kernels.solveDense. */
export function solveDense(size: i32, sides: i32, a: usize): bool {
  const columns = size + sides;
  for (let k = 0; k < size; k++) {
    const pivotColumn = at(a, k * size);
    let best = k;
    for (let i = k + 1; i < size; i++) {
      if (abs(load<f64>(at(pivotColumn, i))) > abs(load<f64>(at(pivotColumn, best)))) best = i;
    }
    const pivot = load<f64>(at(pivotColumn, best));
    if (!(abs(pivot) > 0)) return false;
    for (let j = k; j < columns; j++) {
      const column = at(a, j * size);
      const entry = load<f64>(at(column, best));
      store<f64>(at(column, best), load<f64>(at(column, k)));
      store<f64>(at(column, k), entry);
      if (j > k && entry != 0) {
        addScaled(size - k - 1, -entry / pivot, at(pivotColumn, k + 1), at(column, k + 1));
      }
    }
  }
  for (let j = size; j < columns; j++) {
    const x = at(a, j * size);
    for (let k = size - 1; k >= 0; k--) {
      scale(1, 1 / load<f64>(at(a, k + k * size)), at(x, k));
      addScaled(k, -load<f64>(at(x, k)), at(a, k * size), x);
    }
  }
  return true;
}
