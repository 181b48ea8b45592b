// The one matrix product behind every layer, with the elementwise work fused into its last step.
#pragma once
#include "simd.h"

namespace {

struct Matrix {
  const float* data;
  ptrdiff_t rowStride, columnStride;

  INLINE Matrix transposed() const { return {data, columnStride, rowStride}; }
};

constexpr int kBlockVectors = kRegisters / 8;

template <int Rows, int Vectors, class Finish>
INLINE void productBlock(Matrix left, const Floats* right, int stride, int depth, int row, int column,
                         const Finish& finish) {
  Floats sums[Rows][Vectors];
  UNROLL for (int i = 0; i < Rows; i++) {
    UNROLL for (int j = 0; j < Vectors; j++) sums[i][j] = Floats{};
  }
  const float* scalars = left.data + row * left.rowStride;
  right += column;
  for (int k = 0; k < depth; k++, scalars += left.columnStride, right += stride) {
    Floats vectors[Vectors];
    UNROLL for (int j = 0; j < Vectors; j++) vectors[j] = right[j];
    UNROLL for (int i = 0; i < Rows; i++) {
      const Floats scalar = splat(scalars[i * left.rowStride]);
      UNROLL for (int j = 0; j < Vectors; j++) sums[i][j] += scalar * vectors[j];
    }
  }
  UNROLL for (int i = 0; i < Rows; i++) {
    UNROLL for (int j = 0; j < Vectors; j++) finish(row + i, (row + i) * stride + column + j, sums[i][j]);
  }
}

template <int Vectors, class Finish>
__attribute__((noinline)) void productPanel(Matrix left, const Floats* right, int stride, int rows, int depth,
                                            int column, const Finish finish) {
  constexpr int kRows = 2 * Vectors <= kBlockVectors ? 8 : 6;
  int row = 0;
  for (; row + kRows <= rows; row += kRows) productBlock<kRows, Vectors>(left, right, stride, depth, row, column, finish);
  for (; row + 2 <= rows; row += 2) productBlock<2, Vectors>(left, right, stride, depth, row, column, finish);
  if (row < rows) productBlock<1, Vectors>(left, right, stride, depth, row, column, finish);
}

// Calls finish(row, index, value) for each vector of left (rows x depth) times right (depth x vectors).
template <int Widest = kBlockVectors, class Finish>
INLINE void product(Matrix left, const Floats* right, int vectors, int rows, int depth, const Finish& finish,
                    int column = 0) {
  for (; column + Widest <= vectors; column += Widest) {
    productPanel<Widest>(left, right, vectors, rows, depth, column, finish);
  }
  if constexpr (Widest > 1) product<Widest - 1>(left, right, vectors, rows, depth, finish, column);
}

}  // namespace
