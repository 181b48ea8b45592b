/** Energies from an independent Fourier collocation code, to 1e-9 in 1D and 2D and 1e-6 in 3D. */
export const REFERENCE = {
  line: { layer: 0.07503059638, uniform: 0.1024 },
  plane: {
    stripe: 0.01885618083,
    lowDroplet: 0.02335084286,
    highDroplet: 0.02382510912,
    diagonal: 0.02666666667,
    doubleStripe: 0.03771236166,
    uniform: 0.24980004,
  },
  zoo: {
    tubular: 0.03628494511,
    perforated: 0.03751267667,
    lamellar: 0.03771236166,
    bicontinuous: 0.04009329613,
    droplet: 0.04018101673,
  },
  schwarzP: { coarse: 0.04408737343, paper: 0.02209001608 },
};
