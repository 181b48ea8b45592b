// A well's value and slope on a vector of samples. services/functional/well.ts is the readable twin.
#pragma once
#include "elementary.h"
#include "kernels.h"

namespace {

struct WellPoint {
  Doubles value, slope;
};

INLINE WellPoint evaluateWell(const Well& well, Doubles u) {
  Doubles value = well.polynomial[Well::kCoefficients - 1] - Doubles{}, slope{};
  UNROLL for (int power = Well::kCoefficients - 2; power >= 0; power--) {
    slope = slope * u + value;
    value = value * u + well.polynomial[power];
  }
  for (const Well::Entropy& term : well.entropies) {
    if (term.weight == 0) break;
    const Doubles x = term.at + term.slope * u, held = x < term.floor ? term.floor - Doubles{} : x;
    const Doubles log = logarithm(held), beyond = (x - held) * (1 / term.floor);
    value += term.weight * (x * log + (x - held) * (1 + 0.5 * beyond));
    slope += term.weight * term.slope * (log + 1 + beyond);
  }
  return {value, slope};
}

}  // namespace
