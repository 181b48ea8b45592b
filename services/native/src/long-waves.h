// The parts of the elastic preconditioner. services/native/long-waves.ts is the readable twin.
#pragma once
#include "kernels.h"
#include "product.h"

namespace {

constexpr int kStencilReach = 4;
constexpr double kStencil[kStencilReach] = {4. / 5, -1. / 5, 4. / 105, -1. / 280};

// The sample that stands at any index of an axis, around the box or reflected in its walls.
INLINE size_t foldedIndex(ptrdiff_t index, const AxisCall& axis) {
  const ptrdiff_t side = axis.side;
  if (index >= 0 && index < side) return index;
  const ptrdiff_t period = axis.isWall ? 2 * side : side, wrapped = (index % period + period) % period;
  return wrapped < side ? wrapped : period - 1 - wrapped;
}

// Central differences of order 8, for each cell.
void slope(const AxisCall& axis, const double* in, double* out) {
  const ptrdiff_t side = axis.side, stride = axis.stride;
  for (size_t block = 0; block < axis.samples; block += side * stride) {
    for (ptrdiff_t index = 0; index < side;) {
      // All the indices whose stencils stay inside the box go in one stretch.
      const ptrdiff_t inner = side - kStencilReach - index, run = index >= kStencilReach && inner > 0 ? inner : 1;
      const double *ahead[kStencilReach], *behind[kStencilReach];
      UNROLL for (int j = 0; j < kStencilReach; j++) {
        ahead[j] = in + block + stride * foldedIndex(index + j + 1, axis);
        behind[j] = in + block + stride * foldedIndex(index - j - 1, axis);
      }
      double* __restrict to = out + block + stride * index;
      for (ptrdiff_t at = 0; at < run * stride; at++) {
        double sum = 0;
        UNROLL for (int j = 0; j < kStencilReach; j++) sum += kStencil[j] * (ahead[j][at] - behind[j][at]);
        to[at] = sum;
      }
      index += run;
    }
  }
}

// Takes a field to its few longest waves and back, by one matrix product for each axis. Lines along the last axis are
// padded to whole vectors.
class LongWaveProducts {
 public:
  explicit LongWaveProducts(const LongWaves& grid)
      : grid(grid), last(grid.dim - 1), side(grid.shape[last]), count(grid.counts[last]),
        sideVectors(divideUp(side, kFloatLanes)), countVectors(divideUp(count, kFloatLanes)) {
    size_t table = side * countVectors > count * sideVectors ? side * countVectors : count * sideVectors;
    for (int axis = 0; axis < last; axis++) {
      lines *= grid.shape[axis];
      const size_t own = divideUp(grid.shape[axis] * grid.counts[axis], kFloatLanes);
      if (own > table) table = own;
    }
    data = static_cast<Floats*>(workspace((2 * lines * sideVectors + table) * sizeof(Floats)));
    spare = data + lines * sideVectors;
    matrix = spare + lines * sideVectors;
  }

  void add(const double* gains, const double* weights, const double* in, double* out) {
    eachStretch([&](Floats& here, size_t at, ptrdiff_t width) __attribute__((always_inline)) {
      here = loadAs<float>(weights + at, width) * loadAs<float>(in + at, width);
    });
    size_t blocks = 1, vectors = lines * sideVectors;
    for (int axis = 0; axis < last; axis++) {
      vectors /= grid.shape[axis];
      alongAxis(axis, blocks, vectors, false);
      blocks *= grid.counts[axis];
    }
    alongLastAxis(blocks, gains);
    for (int axis = last - 1; axis >= 0; axis--) {
      blocks /= grid.counts[axis];
      alongAxis(axis, blocks, vectors, true);
      vectors *= grid.shape[axis];
    }
    for (size_t line = 0; line < lines; line++) {
      const float* values = floatsOf(data + line * sideVectors);
      const double* weight = weights + line * side;
      double* __restrict to = out + line * side;
      for (size_t at = 0; at < side; at++) to[at] += weight[at] * values[at];
    }
  }

 private:
  const LongWaves& grid;
  const int last;
  const size_t side, count, sideVectors, countVectors;
  size_t lines = 1;
  Floats *data, *spare, *matrix;

  static float* floatsOf(Floats* vectors) { return reinterpret_cast<float*>(vectors); }

  template <class Visit>
  INLINE void eachStretch(const Visit& visit) {
    const size_t whole = side / kFloatLanes;
    for (size_t line = 0; line < lines; line++) {
      Floats* row = data + line * sideVectors;
      for (size_t v = 0; v < whole; v++) visit(row[v], line * side + v * kFloatLanes, kFloatLanes);
      if (whole < sideVectors) visit(row[whole], line * side + whole * kFloatLanes, side % kFloatLanes);
    }
  }

  static void multiply(Matrix left, const Floats* right, size_t vectors, size_t rows, size_t depth, Floats* out) {
    product(left, right, vectors, rows, depth, [out](int, int at, Floats value) { out[at] = value; });
  }

  void alongAxis(int axis, size_t blocks, size_t vectors, bool isBack) {
    const size_t n = grid.shape[axis], few = grid.counts[axis], before = isBack ? few : n, after = isBack ? n : few;
    for (size_t at = 0; at < n * few; at++) floatsOf(matrix)[at] = grid.waves[axis][at];
    const Matrix waves{floatsOf(matrix), ptrdiff_t(n), 1};
    for (size_t block = 0; block < blocks; block++) {
      multiply(isBack ? waves.transposed() : waves, data + block * before * vectors, vectors, after, before,
               spare + block * after * vectors);
    }
    Floats* const result = spare;
    spare = data, data = result;
  }

  void alongLastAxis(size_t rows, const double* gains) {
    const double* waves = grid.waves[last];
    for (size_t at = 0; at < side * countVectors; at++) matrix[at] = Floats{};
    for (size_t k = 0; k < count; k++) {
      for (size_t j = 0; j < side; j++) floatsOf(matrix + j * countVectors)[k] = waves[k * side + j];
    }
    multiply({floatsOf(data), ptrdiff_t(sideVectors * kFloatLanes), 1}, matrix, countVectors, rows, side, spare);
    for (size_t row = 0; row < rows; row++) {
      for (size_t k = 0; k < count; k++) floatsOf(spare + row * countVectors)[k] *= gains[row * count + k];
    }
    for (size_t k = 0; k < count; k++) {
      for (size_t v = 0, j = 0; v < sideVectors; v++, j += kFloatLanes) {
        matrix[k * sideVectors + v] = loadAs<float>(waves + k * side + j, side - j);
      }
    }
    multiply({floatsOf(spare), ptrdiff_t(countVectors * kFloatLanes), 1}, matrix, sideVectors, rows, count, data);
  }
};

void addLongWaves(const LongWaves& grid, const double* gains, const double* weights, const double* in, double* out) {
  [[maybe_unused]] const FlushDenormals flush;
  LongWaveProducts(grid).add(gains, weights, in, out);
}

}  // namespace
