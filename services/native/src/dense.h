// Small dense matrices along one axis of a grid, in float64.
#pragma once
#include "kernels.h"
#include "simd.h"

namespace {

// out (rows x width) = left (rows x depth) times right (depth x width). Only `left` may be strided.
struct DenseProduct {
  const double* left;
  size_t rowStride, depthStride;
  const double* right;
  double* out;
  size_t depth, width;

  template <int Rows, int Vectors>
  INLINE void block(size_t row, size_t column) const {
    Doubles sums[Rows][Vectors] = {};
    for (size_t k = 0; k < depth; k++) {
      Doubles vectors[Vectors];
      UNROLL for (int j = 0; j < Vectors; j++) vectors[j] = load(right + k * width + column + j * kDoubleLanes);
      UNROLL for (int i = 0; i < Rows; i++) {
        const double scalar = left[(row + i) * rowStride + k * depthStride];
        UNROLL for (int j = 0; j < Vectors; j++) sums[i][j] += scalar * vectors[j];
      }
    }
    UNROLL for (int i = 0; i < Rows; i++) {
      UNROLL for (int j = 0; j < Vectors; j++) store(out + (row + i) * width + column + j * kDoubleLanes, sums[i][j]);
    }
  }

  template <int Rows>
  INLINE void band(size_t row) const {
    constexpr int kWide = kRegisters / 8;
    size_t column = 0;
    for (; column + kWide * kDoubleLanes <= width; column += kWide * kDoubleLanes) block<Rows, kWide>(row, column);
    for (; column + kDoubleLanes <= width; column += kDoubleLanes) block<Rows, 1>(row, column);
    // The last vector overlaps the one before it.
    if (column < width) block<Rows, 1>(row, width - kDoubleLanes);
  }

  void run(size_t rows) const {
    if (width < size_t(kDoubleLanes)) {
      for (size_t at = 0; at < rows * width; at++) {
        double sum = 0;
        for (size_t k = 0; k < depth; k++) sum += left[at / width * rowStride + k * depthStride] * right[k * width + at % width];
        out[at] = sum;
      }
      return;
    }
    size_t row = 0;
    for (; row + 6 <= rows; row += 6) band<6>(row);
    for (; row < rows; row++) band<1>(row);
  }
};

void multiplyAlong(const DenseCall& call, const double* in, double* out) {
  const size_t from = call.from, to = call.to, stride = call.stride;
  for (size_t block = 0, end = 1; block < call.blocks; block = end++) {
    const double* matrix = call.matrices + size_t(call.picks[block]) * from * to;
    if (stride > 1) {
      DenseProduct{matrix, 1, to, in + block * from * stride, out + block * to * stride, from, stride}.run(to);
      continue;
    }
    while (end < call.blocks && call.picks[end] == call.picks[block]) end++;
    DenseProduct{in + block * from, from, 1, matrix, out + block * to, from, to}.run(end - block);
  }
}

}  // namespace
