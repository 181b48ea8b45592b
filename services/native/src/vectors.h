// Algebra on sets of long vectors. Both kernels go chunk by chunk, so memory is read once.
#pragma once
#include "kernels.h"
#include "simd.h"

namespace {

constexpr size_t kChunk = 256;
constexpr int kStrands = 4;

// Each vector that is loaded serves a whole row or column of the block.
template <int Rows, int Columns>
INLINE void addBlockOfDots(double* const* left, double* const* right, size_t start, Doubles* totals, int stride) {
  constexpr int kDepth = Rows * Columns == 1 ? kStrands : Rows * Columns <= 3 ? 2 : 1;
  Doubles sums[Rows][Columns][kDepth] = {};
  for (size_t at = start; at < start + kChunk;) {
    UNROLL for (int s = 0; s < kDepth; s++, at += kDoubleLanes) {
      UNROLL for (int i = 0; i < Rows; i++) {
        UNROLL for (int j = 0; j < Columns; j++) sums[i][j][s] += load(left[i] + at) * load(right[j] + at);
      }
    }
  }
  UNROLL for (int i = 0; i < Rows; i++) {
    UNROLL for (int j = 0; j < Columns; j++) {
      UNROLL for (int s = 0; s < kDepth; s++) totals[i * stride + j] += sums[i][j][s];
    }
  }
}

template <int Rows>
INLINE void addRowsOfDots(double* const* left, double* const* right, int count, size_t start, Doubles* totals) {
  int j = 0;
  for (; j + 3 <= count; j += 3) addBlockOfDots<Rows, 3>(left, right + j, start, totals + j, count);
  for (; j < count; j++) addBlockOfDots<Rows, 1>(left, right + j, start, totals + j, count);
}

void dots(double* const* left, int leftCount, double* const* right, int rightCount, size_t length, double* out) {
  const size_t pairs = size_t(leftCount) * rightCount, whole = length / kChunk * kChunk;
  Doubles* totals = static_cast<Doubles*>(workspace(pairs * sizeof(Doubles)));
  for (size_t pair = 0; pair < pairs; pair++) totals[pair] = Doubles{};
  for (size_t start = 0; start < whole; start += kChunk) {
    int i = 0;
    for (; i + 3 <= leftCount; i += 3) addRowsOfDots<3>(left + i, right, rightCount, start, totals + i * rightCount);
    for (; i < leftCount; i++) addRowsOfDots<1>(left + i, right, rightCount, start, totals + i * rightCount);
  }
  for (size_t pair = 0; pair < pairs; pair++) {
    const double *a = left[pair / rightCount], *b = right[pair % rightCount];
    out[pair] = sumLanes(totals[pair]);
    for (size_t at = whole; at < length; at++) out[pair] += a[at] * b[at];
  }
}

// Each vector that is loaded serves all the rows of the block.
template <int Rows, int Vectors>
INLINE void combineBlock(double* const* in, int inCount, size_t start, const double* coefficients, double* results,
                         size_t stride) {
  Doubles sums[Rows][Vectors];
  UNROLL for (int i = 0; i < Rows; i++) {
    UNROLL for (int s = 0; s < Vectors; s++) sums[i][s] = Doubles{};
  }
  for (int j = 0; j < inCount; j++) {
    UNROLL for (int i = 0; i < Rows; i++) {
      const double coefficient = coefficients[i * inCount + j];
      UNROLL for (int s = 0; s < Vectors; s++) sums[i][s] += coefficient * load(in[j] + start + s * kDoubleLanes);
    }
  }
  UNROLL for (int i = 0; i < Rows; i++) {
    UNROLL for (int s = 0; s < Vectors; s++) store(results + i * stride + s * kDoubleLanes, sums[i][s]);
  }
}

// An output may also be an input: each stretch is read in full before it is written.
void combine(double* const* out, int outCount, double* const* in, int inCount, size_t length,
             const double* coefficients) {
  constexpr size_t kStretch = 24 * kDoubleLanes;
  double* results = static_cast<double*>(workspace(outCount * kStretch * sizeof(double)));
  size_t start = 0;
  for (; outCount == 1 && start + 8 * kDoubleLanes <= length; start += 8 * kDoubleLanes) {
    combineBlock<1, 8>(in, inCount, start, coefficients, out[0] + start, 0);
  }
  for (; start + kStretch <= length; start += kStretch) {
    int i = 0;
    for (; i + 3 <= outCount; i += 3) {
      for (size_t at = 0; at < kStretch; at += 3 * kDoubleLanes) {
        combineBlock<3, 3>(in, inCount, start + at, coefficients + i * inCount, results + i * kStretch + at, kStretch);
      }
    }
    for (; i < outCount; i++) {
      for (size_t at = 0; at < kStretch; at += 8 * kDoubleLanes) {
        combineBlock<1, 8>(in, inCount, start + at, coefficients + i * inCount, results + i * kStretch + at, 0);
      }
    }
    for (i = 0; i < outCount; i++) {
      double* to = out[i] + start;
      UNROLL for (size_t at = 0; at < kStretch; at += kDoubleLanes) store(to + at, load(results + i * kStretch + at));
    }
  }
  for (; start < length; start += kDoubleLanes) {
    for (int i = 0; i < outCount; i++) {
      Doubles sum{};
      for (int j = 0; j < inCount; j++) sum += coefficients[i * inCount + j] * load(in[j] + start, length - start);
      store(results + i * kStretch, sum);
    }
    for (int i = 0; i < outCount; i++) store(out[i] + start, load(results + i * kStretch), length - start);
  }
}

}  // namespace
