# A copolymer film between two walls that prefer u = 1.
functional: ohta-kawasaki
epsilon: 0.02
sigma: 100
mass: 0
lengths: [1, 0.3]
walls:
  y: { energy: -0.01*u }
