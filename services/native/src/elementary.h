// Elementary functions of a vector of doubles, good to a few units in the last place.
#pragma once
#include "simd.h"

namespace {

typedef uint64_t Bits __attribute__((vector_size(kVectorBytes)));

constexpr uint64_t kSignBit = uint64_t(1) << 63;
constexpr double kLogTwo = 0.69314718055994530942;
// A sum with this is rounded to a whole number, which its lowest bits then hold.
constexpr double kRounder = 0x1.8p52;

INLINE Doubles magnitude(Doubles x) { return Doubles(Bits(x) & ~kSignBit); }

// 2 to the whole number in a sum with kRounder.
INLINE Doubles twoTo(Doubles rounded) { return Doubles((Bits(rounded) + 1023) << 52); }

// ln x = exponent ln 2 + s series.
struct Logarithm {
  Doubles exponent, s, series;
};

// For positive, normal x: the exponent, and the series of atanh for a mantissa between the roots of 1/2 and 2.
INLINE Logarithm logarithmInParts(Doubles x) {
  constexpr uint64_t kOne = 0x3ff0000000000000, kRootHalf = 0x3fe6a09e667f3bcd, kTwoTo52 = 0x4330000000000000;
  const Bits biased = (Bits(x) + (kOne - kRootHalf)) >> 52;
  const Doubles mantissa = Doubles(Bits(x) - (biased << 52) + kOne);
  const Doubles exponent = Doubles(biased | kTwoTo52) - (0x1p52 + 1023);
  const Doubles s = (mantissa - 1) / (mantissa + 1), ss = s * s;
  Doubles series{};
  UNROLL for (int odd = 21; odd > 0; odd -= 2) series = series * ss + 2.0 / odd;
  return {exponent, s, series};
}

INLINE Doubles logarithm(Doubles x) {
  const Logarithm log = logarithmInParts(x);
  return log.exponent * kLogTwo + log.s * log.series;
}

constexpr double factorial(int n) { return n > 1 ? n * factorial(n - 1) : 1; }

// The sum of x^j / (First + j Step)!, as far as Last!.
template <int First, int Step, int Last>
INLINE Doubles taylor(Doubles x) {
  constexpr double kCoefficient = 1 / factorial(First);
  if constexpr (First == Last) return kCoefficient - Doubles{};
  else return taylor<First + Step, Step, Last>(x) * x + kCoefficient;
}

// e^x = scale (1 + excess).
struct Exponential {
  Doubles scale, excess;
};

// For |x| up to 708. The first part of ln 2 is short, so that its product with n is exact.
INLINE Exponential exponentialInParts(Doubles x) {
  const Doubles rounded = x * (1 / kLogTwo) + kRounder, n = rounded - kRounder;
  const Doubles rest = x - n * 0x1.62e42fefa2p-1 - n * 0x1.9ef35793c7673p-41;
  return {twoTo(rounded), rest + rest * rest * taylor<2, 1, 13>(rest)};
}

INLINE Doubles exponential(Doubles x) {
  const Exponential e = exponentialInParts(x);
  return e.scale * (1 + e.excess);
}

INLINE Doubles hyperbolicTangent(Doubles x) {
  const Doubles size = magnitude(x);
  const Exponential e = exponentialInParts(2 * (size > 20 ? 20 - Doubles{} : size));
  const Doubles grown = e.scale * e.excess + (e.scale - 1);
  return Doubles(Bits(grown / (grown + 2)) | (Bits(x) & kSignBit));
}

// sin(x + Quarters pi/2), for |x| up to 1e6. The first two parts of pi/2 are short, as that of ln 2 is.
template <int Quarters>
INLINE Doubles sine(Doubles x) {
  const Doubles rounded = x * 0.63661977236758134308 + kRounder, n = rounded - kRounder;
  const Doubles rest = x - n * 0x1.921fb544p+0 - n * 0x1.0b4611a6p-34 - n * 0x1.3198a2e037073p-69, square = -rest * rest;
  const Bits odd = Bits(rest + rest * square * taylor<3, 2, 17>(square)), even = Bits(taylor<0, 2, 16>(square));
  const Bits quadrant = Bits(rounded) + Quarters, isEven = -(quadrant & 1);
  return Doubles(((even & isEven) | (odd & ~isEven)) ^ (quadrant << 62 & kSignBit));
}

// For x within 2^100 of 1 and |c| up to 8. The whole part of c times x's exponent is set aside, exactly.
INLINE Doubles power(Doubles x, double c) {
  const Logarithm log = logarithmInParts(x);
  const double head = float(c);
  const Doubles rounded = head * log.exponent + kRounder;
  const Doubles fraction = head * log.exponent - (rounded - kRounder) + (c - head) * log.exponent;
  return twoTo(rounded) * exponential(fraction * kLogTwo + c * (log.s * log.series));
}

}  // namespace
