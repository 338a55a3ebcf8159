name: Flat-plate cascade
description: >-
  The unsteady force and moment on one plate of a turbine-like cascade, against the phase angle between
  neighbours.

section: { profile: flat-plate, chord: 22 mm, pitch: 25 mm, stagger: -40 deg }
motion: { reducedFrequency: 0.5, pitchAxis: 0.4 }
flow:
  model: flat-plate
  mach: 0.6
  inlet: { totalPressure: 190 kPa, totalTemperature: 900 K }
