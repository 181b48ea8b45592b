# A droplet on a floor that prefers u = 1, with a contact angle of 60 degrees. The ceiling is neutral.
# With the built-in ginzburg-landau, `y-: { contactAngle: 60 }` is the same wall.
energy: eps^2/2*grad2(u) + (u^2 - 1)^2/4
fields: { u: -0.6 }
parameters: { eps: 0.025, angle: 60 }
lengths: [1, 0.5]
walls:
  y-: { energy: -2*sqrt(2)/3*eps*cos(angle*pi/180)*(3*u - u^3)/4 }
