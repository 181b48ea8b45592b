# A copolymer in a disc whose rim prefers u = 1.
functional: ohta-kawasaki
epsilon: 0.02
sigma: 100
mass: 0
shape: disc
radius: 0.5
walls:
  rim: { energy: -0.01*u }
