// Runs a formula's pointwise work, a block of samples at a time. services/native/tape.ts is the readable twin.
#pragma once
#include "elementary.h"
#include "kernels.h"

namespace {

// A dozen registers of this many samples stay in the fastest cache.
constexpr size_t kTapeBlock = 256;

// One instruction's samples, in whole vectors. `out` may be `a` or `b`.
struct Operands {
  double* out;
  const double *a, *b;
  size_t length;

  template <class Function>
  INLINE void map(const Function& function) const {
    _Pragma("GCC unroll 4") for (size_t at = 0; at < length; at += kDoubleLanes) {
      store(out + at, function(load(a + at), load(b + at)));
    }
  }

  // `quick` serves from `least` to `most`, and the C library everywhere else.
  template <class Quick, class Slow>
  INLINE void mapWithin(double least, double most, const Quick& quick, const Slow& slow) const {
    Doubles outside{};
    for (size_t at = 0; at < length; at += kDoubleLanes) {
      const Doubles x = load(a + at);
      outside = x >= least ? outside : 1 - Doubles{};
      outside = x <= most ? outside : 1 - Doubles{};
    }
    const bool hasOthers = sumLanes(outside) > 0;
    for (size_t at = 0; at < length; at += kDoubleLanes) {
      double given[kDoubleLanes];
      const Doubles x = load(a + at);
      store(given, x);
      store(out + at, quick(x));
      for (int lane = 0; hasOthers && lane < kDoubleLanes; lane++) {
        if (!(given[lane] >= least && given[lane] <= most)) out[at + lane] = slow(given[lane]);
      }
    }
  }
};

#define OF(...) [=](auto a) __attribute__((always_inline)) { return __VA_ARGS__; }

// As in JavaScript, a NaN on either side wins.
INLINE Doubles larger(Doubles a, Doubles b) {
  const Doubles tie = a == b ? Doubles(Bits(a) & Bits(b)) : a + b, unlessFirst = a < b ? b : tie;
  return a > b ? a : unlessFirst;
}

INLINE Doubles squareRoot(Doubles value) {
  UNROLL for (int lane = 0; lane < kDoubleLanes; lane++) value[lane] = __builtin_sqrt(value[lane]);
  return value;
}

INLINE void compute(const Instruction& step, const Operands on) {
  const double c = step.c, d = step.d, infinity = __builtin_inf();
  switch (step.operation) {
    case kNumber: return on.map([=](Doubles, Doubles) { return c - Doubles{}; });
    case kAffine: return on.map([=](Doubles a, Doubles) { return c * a + d; });
    case kAddScaled: return on.map([=](Doubles a, Doubles b) { return a + c * b; });
    case kProduct: return on.map([](Doubles a, Doubles b) { return a * b; });
    case kMax: return on.map([](Doubles a, Doubles b) { return larger(a, b); });
    case kSelect: return on.map([](Doubles a, Doubles b) { return a > 0 ? b : Doubles{}; });
    case kReciprocal: return on.map([](Doubles a, Doubles) { return 1 / a; });
    case kSqrt: return on.map([](Doubles a, Doubles) { return squareRoot(a); });
    case kTanh: return on.map([](Doubles a, Doubles) { return hyperbolicTangent(a); });
    case kLog: return on.mapWithin(0x1p-1022, 0x1p1023, OF(logarithm(a)), OF(__builtin_log(a)));
    case kExp: return on.mapWithin(-708, 708, OF(exponential(a)), OF(__builtin_exp(a)));
    case kSin: return on.mapWithin(-1e6, 1e6, OF(sine<0>(a)), OF(__builtin_sin(a)));
    case kCos: return on.mapWithin(-1e6, 1e6, OF(sine<1>(a)), OF(__builtin_cos(a)));
    case kPower:
      // In JavaScript, unlike C, 1 to an infinite or undefined power is undefined.
      return on.mapWithin(__builtin_fabs(c) <= 8 ? 0x1p-100 : infinity, 0x1p100, OF(power(a, c)),
                          OF(__builtin_fabs(a) == 1 && c - c != 0 ? c - c : __builtin_pow(a, c)));
    default: return;
  }
}

#undef OF

INLINE double sumOf(const double* values, size_t length) {
  Doubles sums[2] = {};
  size_t at = 0;
  for (; at + 2 * kDoubleLanes <= length; at += 2 * kDoubleLanes) {
    sums[0] += load(values + at), sums[1] += load(values + at + kDoubleLanes);
  }
  double sum = sumLanes(sums[0] + sums[1]);
  for (; at < length; at++) sum += values[at];
  return sum;
}

// A register is wherever its numbers lie, so whole vectors are read from inputs and written to outputs with no copy.
void runTape(const Tape& tape, double* const* inputs, double* const* outputs, double* sums, size_t samples) {
  double* const own = static_cast<double*>(workspace(tape.registers * (kTapeBlock * sizeof(double) + sizeof(double*))));
  const double** const places = reinterpret_cast<const double**>(own + tape.registers * kTapeBlock);
  const Instruction* const end = tape.instructions + tape.length;
  for (size_t start = 0; start < samples; start += kTapeBlock) {
    const size_t size = smaller(kTapeBlock, samples - start), padded = divideUp(size, kDoubleLanes) * kDoubleLanes;
    for (const Instruction* step = tape.instructions; step < end; step++) {
      double* out = own + step->out * kTapeBlock;
      if (step->operation == kLoad) {
        const double* const from = inputs[step->a] + start;
        for (size_t at = 0; size < padded && at < padded; at++) out[at] = from[smaller(at, size - 1)];
        places[step->out] = size < padded ? out : from;
      } else if (step->operation == kStore) {
        double* const to = outputs[step->b] + start;
        if (to != places[step->a]) __builtin_memmove(to, places[step->a], size * sizeof(double));
      } else if (step->operation == kTotal) {
        sums[step->b] += sumOf(places[step->a], size);
      } else {
        const bool isStored = step + 1 < end && step[1].operation == kStore && step[1].a == step->out;
        if (isStored && size == padded) out = outputs[step[1].b] + start;
        const int operands = operandCount(step->operation);
        compute(*step, {out, operands > 0 ? places[step->a] : out, operands > 1 ? places[step->b] : out, padded});
        places[step->out] = out;
      }
    }
  }
}

}  // namespace
