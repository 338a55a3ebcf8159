name: Transonic wheel
description: >-
  The benchmark wheel's second mode in transonic flow, from the flow solver, fully coupled. It takes
  over a minute.

structure:
  generator: {}
contact:
  stiffness: 2.19 N/mm^3
  limitTraction: 0.22 N/mm^2
wave: { nodalDiameter: -4, mode: 2 }
flow:
  model: euler
  inlet: { totalPressure: 190 kPa, totalTemperature: 900 K }
  outlet: { pressure: 90 kPa }
