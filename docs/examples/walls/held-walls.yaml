# Allen–Cahn between walls that hold smooth values.
energy: eps^2/2*grad2(u) + (u^2 - 1)^2/4
fields: { u: free }
parameters: { eps: 0.05 }
dim: 2
walls:
  x: { value: { u: sin(pi*y)^2 } }
  y: { value: { u: -sin(pi*x)^2 } }
