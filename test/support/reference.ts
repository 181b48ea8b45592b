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
  /** Of phase +1, at epsilon 0.02 and mass 0.1. */
  majorityDroplet: 0.04937915847,
  blend: { droplet: -0.0990715398, stripe: -0.09878938803 },
  copolymer: [
    { layers: 3, energy: 0.17679311134, lowestEigenvalue: 0.0538 },
    { layers: 4, energy: 0.18133884646, lowestEigenvalue: 0.0295 },
  ],
  walls: { quarterDisc: 0.01823602512, interface: 0.01885618083 },
  schwarzP: { coarse: 0.04408737343, paper: 0.02209001608 },
};
