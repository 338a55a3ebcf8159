export * from './flow';
export { placeLayer, placeLayerSides } from './layers';
export { addCentrifugalWork, addRotation, findRises, turnExterior, turnVectors } from './annulus';
