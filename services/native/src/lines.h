// Moves contiguous lines of n numbers into the lanes of vectors, and back. Number j goes to place(j).
#pragma once
#include "stockham.h"

namespace {

struct InOrder {
  INLINE size_t operator()(size_t j) const { return j; }
};

template <Doubles Complex::*Part, class Place = InOrder>
void gather(Complex* z, const double* from, ptrdiff_t lines, size_t n, Place place = {}) {
  for (size_t j = 0; j < n; j += kDoubleLanes) {
    Doubles block[kDoubleLanes];
    UNROLL for (int i = 0; i < kDoubleLanes; i++) block[i] = i < lines ? load(from + i * n + j, n - j) : Doubles{};
    transpose(block);
    UNROLL for (int i = 0; i < kDoubleLanes; i++) {
      if (j + i < n) z[place(j + i)].*Part = block[i];
    }
  }
}

template <Doubles Complex::*Part, class Place = InOrder>
void scatter(const Complex* z, double* to, ptrdiff_t lines, size_t n, Place place = {}) {
  for (size_t j = 0; j < n; j += kDoubleLanes) {
    Doubles block[kDoubleLanes];
    UNROLL for (int i = 0; i < kDoubleLanes; i++) block[i] = j + i < n ? z[place(j + i)].*Part : Doubles{};
    transpose(block);
    UNROLL for (int i = 0; i < kDoubleLanes; i++) {
      if (i < lines) store(to + i * n + j, block[i], n - j);
    }
  }
}

}  // namespace
