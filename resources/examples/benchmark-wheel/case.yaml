name: Benchmark wheel
description: >-
  A look-alike of the 50-blade low-pressure turbine of Berthold, Gross, Frey and Krack, at its least
  stable nodal diameter. It flutters, and friction holds it up to a limit.

structure:
  generator: {} # every parameter defaults to this wheel's
  normalModes: 5
contact:
  stiffness: 2.19 N/mm^3
  limitTraction: 0.22 N/mm^2
wave: { nodalDiameter: least-stable, mode: 1 }
flow:
  model: flat-plate
  mach: 0.8
  inlet: { totalPressure: 190 kPa, totalTemperature: 900 K }
