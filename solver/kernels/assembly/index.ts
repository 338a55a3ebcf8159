export { multiplyAdd } from './product';
export { subtractProduct, subtractAdjointProduct } from './panel';
export { factorColumns, extendAdd, forwardFront, backwardFront } from './front';
export { solveDense } from './lu';
export { marchFriction } from './friction';
