# A nematic in a square well with tangential anchoring, after Luo, Majumdar and Erban.
energy: grad2(p) + grad2(q) + (p^2 + q^2 - 1)^2/eps^2
fields: { p: free, q: free }
parameters: { eps: 0.02 }
dim: 2
walls:
  x: { value: { p: "-min(1, min(y, 1 - y)/(3*eps))", q: 0 } }
  y: { value: { p: "min(1, min(x, 1 - x)/(3*eps))", q: 0 } }
