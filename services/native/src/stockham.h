// Stockham's FFT for lengths with factors 2, 3, 5 and 7, on one line in each vector lane.
#pragma once
#include "kernels.h"
#include "simd.h"

namespace {

struct Complex {
  Doubles re, im;
};

INLINE Complex operator+(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
INLINE Complex operator-(Complex a, Complex b) { return {a.re - b.re, a.im - b.im}; }
INLINE Complex operator*(double scale, Complex a) { return {scale * a.re, scale * a.im}; }
INLINE Complex timesMinusI(Complex a) { return {a.im, -a.re}; }
INLINE Complex rotated(Complex a, double cosine, double sine) {
  return {a.re * cosine - a.im * sine, a.re * sine + a.im * cosine};
}

// `roots` holds the Radix-th roots of unity, `step` doubles apart.
template <int Radix>
INLINE void butterfly(Complex (&x)[Radix], const double* roots, size_t step) {
  if constexpr (Radix % 2 == 0) {
    constexpr int kHalf = Radix / 2;
    constexpr double kRootHalf = 0.70710678118654752440;
    Complex even[kHalf], odd[kHalf];
    UNROLL for (int k = 0; k < kHalf; k++) even[k] = x[2 * k], odd[k] = x[2 * k + 1];
    butterfly(even, roots, 2 * step);
    butterfly(odd, roots, 2 * step);
    UNROLL for (int k = 0; k < kHalf; k++) {
      const int eighths = 8 * k / Radix;
      Complex turned = eighths & 2 ? timesMinusI(odd[k]) : odd[k];
      if (eighths & 1) turned = kRootHalf * (turned + timesMinusI(turned));
      x[k] = even[k] + turned;
      x[k + kHalf] = even[k] - turned;
    }
  } else if constexpr (Radix > 1) {
    constexpr int kHalf = Radix / 2;
    const Complex first = x[0];
    Complex sums[kHalf], differences[kHalf];
    UNROLL for (int j = 1; j <= kHalf; j++) {
      sums[j - 1] = x[j] + x[Radix - j];
      differences[j - 1] = timesMinusI(x[Radix - j] - x[j]);
      x[0] = x[0] + sums[j - 1];
    }
    UNROLL for (int k = 1; k <= kHalf; k++) {
      Complex cosines = first, sines{};
      UNROLL for (int j = 1; j <= kHalf; j++) {
        const double* root = roots + j * k % Radix * step;
        cosines = cosines + root[0] * sums[j - 1];
        sines = sines + root[1] * differences[j - 1];
      }
      x[k] = cosines + sines;
      x[Radix - k] = cosines - sines;
    }
  }
}

template <int Radix>
void stockhamPass(const Complex* __restrict from, Complex* __restrict to, size_t n, size_t stride, const double* table) {
  const size_t span = n / Radix;
  for (size_t base = 0; base < span; base += stride) {
    for (size_t q = 0; q < stride; q++) {
      Complex x[Radix];
      UNROLL for (int j = 0; j < Radix; j++) x[j] = from[base + q + j * span];
      butterfly(x, table, 2 * span);
      UNROLL for (int k = 0; k < Radix; k++) {
        const double* twiddle = table + 2 * base * k;
        to[Radix * base + q + k * stride] = k && base ? rotated(x[k], twiddle[0], twiddle[1]) : x[k];
      }
    }
  }
}

// Transforms `line`, using `spare` too, and returns whichever of the two holds the result.
Complex* transformLines(Complex* line, Complex* spare, size_t n, const double* table) {
  for (size_t stride = 1; stride < n;) {
    const size_t rest = n / stride;
    const int radix = rest % 8 == 0 && rest % 32 != 16 ? 8
                      : rest % 4 == 0                  ? 4
                      : rest % 2 == 0                  ? 2
                      : rest % 3 == 0                  ? 3
                      : rest % 5 == 0                  ? 5
                                                       : 7;
    switch (radix) {
      case 8: stockhamPass<8>(line, spare, n, stride, table); break;
      case 4: stockhamPass<4>(line, spare, n, stride, table); break;
      case 2: stockhamPass<2>(line, spare, n, stride, table); break;
      case 3: stockhamPass<3>(line, spare, n, stride, table); break;
      case 5: stockhamPass<5>(line, spare, n, stride, table); break;
      default: stockhamPass<7>(line, spare, n, stride, table);
    }
    Complex* const result = spare;
    spare = line;
    line = result;
    stride *= radix;
  }
  return line;
}

}  // namespace
