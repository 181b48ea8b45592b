// A well's value and slope on a vector of samples. services/functional/well.ts is the readable twin.
#pragma once
#include "kernels.h"
#include "simd.h"

namespace {

typedef uint64_t Bits __attribute__((vector_size(kVectorBytes)));

// For positive, normal x: the exponent, and the series of atanh for a mantissa between the roots of 1/2 and 2.
INLINE Doubles logarithm(Doubles x) {
  constexpr uint64_t kOne = 0x3ff0000000000000, kRootHalf = 0x3fe6a09e667f3bcd, kTwoTo52 = 0x4330000000000000;
  const Bits biased = (Bits(x) + (kOne - kRootHalf)) >> 52;
  const Doubles mantissa = Doubles(Bits(x) - (biased << 52) + kOne);
  const Doubles exponent = Doubles(biased | kTwoTo52) - (0x1p52 + 1023);
  const Doubles s = (mantissa - 1) / (mantissa + 1), ss = s * s;
  Doubles series{};
  UNROLL for (int odd = 21; odd > 0; odd -= 2) series = series * ss + 2.0 / odd;
  return exponent * 0.69314718055994530942 + s * series;
}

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
