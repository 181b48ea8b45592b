// Fourier features of a tile of points, and their derivatives. A tile is stored feature by
// feature, each a row of kTileVectors vectors, so any layer width needs no padding.
#pragma once
#include "kernels.h"
#include "simd.h"

namespace {

constexpr int kTileVectors = 4, kTilePoints = kTileVectors * kFloatLanes;
constexpr double kTwoPi = 6.283185307179586;

// Taylor series of a quarter of the angle, doubled twice.
INLINE void cosSinOfTurns(Floats turns, Floats& cosine, Floats& sine) {
  constexpr float kRounder = 12582912.0f;
  const Floats x = (turns - ((turns + kRounder) - kRounder)) * float(kTwoPi / 4), xx = x * x;
  const Floats s = x * (1 + xx * (-1.f / 6 + xx * (1.f / 120 + xx * (-1.f / 5040 + xx * (1.f / 362880)))));
  const Floats c = 1 + xx * (-.5f + xx * (1.f / 24 + xx * (-1.f / 720 + xx * (1.f / 40320))));
  const Floats halfSine = 2 * s * c, halfCosine = 1 - 2 * s * s;
  sine = 2 * halfSine * halfCosine;
  cosine = 1 - 2 * halfSine * halfSine;
}

void computeFeatures(const NetworkCall& net, size_t firstPoint, Floats* features) {
  const size_t count = smaller(kTilePoints, net.pointCount - firstPoint);
  float coordinates[kTilePoints] = {};
  Floats position[kMaxDim][kTileVectors];
  for (int axis = 0; axis < net.dim; axis++) {
    const double* from = net.points + axis * net.pointCount + firstPoint;
    for (size_t p = 0; p < count; p++) coordinates[p] = from[p];
    __builtin_memcpy(position[axis], coordinates, sizeof coordinates);
    if (net.frequencyCount) continue;
    for (int v = 0; v < kTileVectors; v++) features[axis * kTileVectors + v] = position[axis][v] * float(net.lengths[axis]);
  }
  Floats* sines = features + net.frequencyCount * kTileVectors;
  for (int f = 0; f < net.frequencyCount; f++) {
    UNROLL for (int v = 0; v < kTileVectors; v++) {
      Floats turns{};
      for (int axis = 0; axis < net.dim; axis++) turns += float(net.frequencies[f * net.dim + axis]) * position[axis][v];
      cosSinOfTurns(turns, features[f * kTileVectors + v], sines[f * kTileVectors + v]);
    }
  }
}

// From du/dfeatures, writes the features' derivative along scale * grad u and adds up |grad u|^2.
void differentiateFeatures(const NetworkCall& net, const float* wavenumbers, const Floats* features,
                           const Floats* sensitivity, const Floats* scale, Floats* tangent, Floats* slopeSquared) {
  const int sines = net.frequencyCount * kTileVectors;
  for (int v = 0; v < kTileVectors; v++) {
    Floats slope[kMaxDim];
    for (int axis = 0; axis < net.dim; axis++) {
      slope[axis] = net.frequencyCount ? Floats{} : sensitivity[axis * kTileVectors + v];
    }
    for (int f = 0, at = v; f < net.frequencyCount; f++, at += kTileVectors) {
      const Floats byAngle = sensitivity[sines + at] * features[at] - sensitivity[at] * features[sines + at];
      for (int axis = 0; axis < net.dim; axis++) slope[axis] += wavenumbers[f * net.dim + axis] * byAngle;
    }
    slopeSquared[v] = Floats{};
    for (int axis = 0; axis < net.dim; axis++) {
      slopeSquared[v] += slope[axis] * slope[axis];
      slope[axis] *= scale[v];
      if (!net.frequencyCount) tangent[axis * kTileVectors + v] = slope[axis];
    }
    for (int f = 0, at = v; f < net.frequencyCount; f++, at += kTileVectors) {
      Floats angleRate{};
      for (int axis = 0; axis < net.dim; axis++) angleRate += wavenumbers[f * net.dim + axis] * slope[axis];
      tangent[at] = -angleRate * features[sines + at];
      tangent[sines + at] = angleRate * features[at];
    }
  }
}

}  // namespace
