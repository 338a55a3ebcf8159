name: Worn shroud
description: >-
  The benchmark wheel with little preload left. It is stable at rest and the conventional method finds
  nothing, yet past a small amplitude it diverges.

structure:
  generator: {}
contact:
  stiffness: 21.95 N/mm^3
  limitTraction: 0.02 N/mm^2
wave: { nodalDiameter: 4, mode: 1 }
flow:
  model: flat-plate
  mach: 0.6
  inlet: { totalPressure: 190 kPa, totalTemperature: 900 K }
