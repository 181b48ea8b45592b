# Lifshitz-Petrich, with the two waves 1 and 2 cos(pi/12), in a box that nearly fits a dodecagonal quasicrystal.
# Start from 0.12 times the sum of 12 cosines: the box's waves nearest to |k| = 1 at 0, 30 ... 150 degrees, and to
# |k| = q at 15, 45 ... 165. Jiang and Zhang (2014) give the energy density -3.457837609e-3. A grid of 256 squared
# gives just that, and 384 squared gives -3.45783756e-3.
energy: c/2*filter(u, (1 - k^2)*(q^2 - k^2))^2 - e/2*u^2 - a/3*u^3 + u^4/4
fields: { u: 0 }
parameters: { c: 50, e: 0.015, a: 1, q: 1.9318516525781366 }
dim: 2
lengths: 60pi
start: >-
  u = 0.12*(cos(x) + cos(y)
  + cos((26*x + 15*y)/30) + cos((15*x + 26*y)/30) + cos((26*x - 15*y)/30) + cos((15*x - 26*y)/30)
  + cos((56*x + 15*y)/30) + cos((41*x + 41*y)/30) + cos((15*x + 56*y)/30)
  + cos((56*x - 15*y)/30) + cos((41*x - 41*y)/30) + cos((15*x - 56*y)/30))
