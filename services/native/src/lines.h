// Moves contiguous lines of n numbers into the lanes of vectors, and back.
#pragma once
#include "stockham.h"

namespace {

// Calls put(j, vector) with number j of each line.
template <class Real, class Kept, class Put>
INLINE void gather(const Kept* from, ptrdiff_t lines, size_t n, const Put& put) {
  constexpr int kSide = kLanes<Real>;
  const auto move = [&](size_t j, ptrdiff_t rows, ptrdiff_t count) __attribute__((always_inline)) {
    VectorOf<Real> block[kSide];
    UNROLL for (int i = 0; i < kSide; i++) block[i] = i < rows ? loadAs<Real>(from + i * n + j, count) : VectorOf<Real>{};
    transpose(block);
    UNROLL for (int i = 0; i < kSide; i++) {
      if (i < count) put(j + i, block[i]);
    }
  };
  size_t j = 0;
  for (; lines >= kSide && j + kSide <= n; j += kSide) move(j, kSide, kSide);
  for (; j < n; j += kSide) move(j, lines, n - j);
}

// Makes get(j) number j of each line.
template <class Real, class Kept, class Get>
INLINE void scatter(Kept* to, ptrdiff_t lines, size_t n, const Get& get) {
  constexpr int kSide = kLanes<Real>;
  const auto move = [&](size_t j, ptrdiff_t rows, ptrdiff_t count) __attribute__((always_inline)) {
    VectorOf<Real> block[kSide];
    UNROLL for (int i = 0; i < kSide; i++) block[i] = i < count ? get(j + i) : VectorOf<Real>{};
    transpose(block);
    UNROLL for (int i = 0; i < kSide; i++) {
      if (i < rows) storeAs<Real>(to + i * n + j, block[i], count);
    }
  };
  size_t j = 0;
  for (; lines >= kSide && j + kSide <= n; j += kSide) move(j, kSide, kSide);
  for (; j < n; j += kSide) move(j, lines, n - j);
}

}  // namespace
