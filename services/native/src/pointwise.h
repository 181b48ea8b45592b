// The sample-by-sample parts of the grid energy. services/native/pointwise.ts is the readable twin.
#pragma once
#include "well.h"

namespace {

// Calls visit(start, count) on each whole vector, and then on the rest.
template <class Visit>
INLINE void eachVector(size_t length, const Visit& visit) {
  size_t at = 0;
  for (; at + kDoubleLanes <= length; at += kDoubleLanes) visit(at, kDoubleLanes);
  if (at < length) visit(at, length - at);
}

INLINE Doubles onlyFirst(Doubles value, ptrdiff_t count) {
  for (int lane = count; lane < kDoubleLanes; lane++) value[lane] = 0;
  return value;
}

void addWell(const Well& given, const double* u, double* gradient, double* profile, size_t length, double* sums) {
  // A copy, which the stores below cannot alias.
  const Well well = given;
  Doubles energy{}, potentials{}, low = u[0] - Doubles{}, high = low;
  eachVector(length, [&](size_t at, ptrdiff_t count) __attribute__((always_inline)) {
    const Doubles value = load(u + at, count), stiff = load(gradient + at, count);
    const WellPoint point = evaluateWell(well, value);
    const Doubles potential = onlyFirst(stiff + point.slope, count);
    const Doubles inRange = count < kDoubleLanes ? onlyFirst(value - u[0], count) + u[0] : value;
    energy += onlyFirst(0.5 * value * stiff + point.value, count);
    potentials += potential;
    low = inRange < low ? inRange : low;
    high = inRange > high ? inRange : high;
    store(gradient + at, potential, count);
  });
  double min = u[0], max = u[0];
  for (int lane = 0; lane < kDoubleLanes; lane++) {
    if (low[lane] < min) min = low[lane];
    if (high[lane] > max) max = high[lane];
  }
  const double mean = sumLanes(potentials) / length, half = max - min < 2 ? (max - min) / 2 : 1;
  Doubles weights{};
  eachVector(length, [&](size_t at, ptrdiff_t count) __attribute__((always_inline)) {
    const Doubles centred = load(u + at, count) - mean / well.stiffness, inside = 1 - centred * centred;
    const Doubles weight = onlyFirst(half * half * (inside > 0 ? inside : Doubles{}), count);
    weights += weight;
    store(profile + at, weight, count);
    store(gradient + at, load(gradient + at, count) - mean, count);
  });
  sums[0] = sumLanes(energy), sums[1] = mean, sums[2] = sumLanes(weights);
}

void weigh(double* out, double keep, const double* weights, const double* in, double shift, size_t length) {
  eachVector(length, [&](size_t at, ptrdiff_t count) __attribute__((always_inline)) {
    const Doubles weighted = load(weights + at, count) * (load(in + at, count) - shift);
    store(out + at, keep ? keep * load(out + at, count) + weighted : weighted, count);
  });
}

void centre(double* values, size_t length) {
  constexpr int kSums = 4;
  Doubles sums[kSums] = {};
  size_t at = 0;
  while (at + kSums * kDoubleLanes <= length) {
    UNROLL for (int s = 0; s < kSums; s++, at += kDoubleLanes) sums[s] += load(values + at);
  }
  double sum = sumLanes(sums[0] + sums[1] + sums[2] + sums[3]);
  for (; at < length; at++) sum += values[at];
  const double mean = sum / length;
  for (at = 0; at < length; at++) values[at] -= mean;
}

}  // namespace
