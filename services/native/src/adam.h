// One step of Adam. services/optimize/adam.ts is the readable twin.
#pragma once
#include "pointwise.h"

namespace {

void adamStep(const AdamCall& given, const double* gradient, double* weights, double* momenta, double* variances,
              size_t length) {
  // A copy, which the stores below cannot alias.
  const AdamCall adam = given;
  eachVector(length, [&](size_t at, ptrdiff_t count) __attribute__((always_inline)) {
    const Doubles slope = load(gradient + at, count);
    const Doubles momentum = adam.momentumDecay * load(momenta + at, count) + (1 - adam.momentumDecay) * slope;
    const Doubles variance = adam.varianceDecay * load(variances + at, count) + (1 - adam.varianceDecay) * slope * slope;
    Doubles spread;
    UNROLL for (int lane = 0; lane < kDoubleLanes; lane++) spread[lane] = __builtin_sqrt(variance[lane]);
    store(momenta + at, momentum, count);
    store(variances + at, variance, count);
    store(weights + at, load(weights + at, count) - adam.rate * momentum / (spread + adam.floor), count);
  });
}

}  // namespace
