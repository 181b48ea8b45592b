// Stockham's FFT for lengths with factors 2, 3, 5 and 7, on one line in each vector lane.
#pragma once
#include "kernels.h"
#include "simd.h"

namespace {

template <class Real>
struct Complex {
  VectorOf<Real> re, im;

  INLINE Complex operator+(Complex other) const { return {re + other.re, im + other.im}; }
  INLINE Complex operator-(Complex other) const { return {re - other.re, im - other.im}; }
  INLINE Complex operator*(Real scale) const { return {scale * re, scale * im}; }
  INLINE Complex timesMinusI() const { return {im, -re}; }
  INLINE Complex rotated(Real cosine, Real sine) const { return {re * cosine - im * sine, re * sine + im * cosine}; }
};

// `roots` holds the Radix-th roots of unity, `step` numbers apart.
template <int Radix, class Real>
INLINE void butterfly(Complex<Real> (&x)[Radix], const Real* roots, size_t step) {
  if constexpr (Radix == 6) {
    // Good and Thomas's order needs no twiddles between the factors.
    Complex<Real> sums[3] = {x[0] + x[3], x[2] + x[5], x[4] + x[1]};
    Complex<Real> differences[3] = {x[0] - x[3], x[2] - x[5], x[4] - x[1]};
    butterfly(sums, roots, 2 * step);
    butterfly(differences, roots, 2 * step);
    UNROLL for (int k = 0; k < Radix; k++) x[k] = k % 2 ? differences[k % 3] : sums[k % 3];
  } else if constexpr (Radix % 2 == 0) {
    constexpr int kHalf = Radix / 2;
    constexpr Real kRootHalf = 0.70710678118654752440;
    Complex<Real> even[kHalf], odd[kHalf];
    UNROLL for (int k = 0; k < kHalf; k++) even[k] = x[2 * k], odd[k] = x[2 * k + 1];
    butterfly(even, roots, 2 * step);
    butterfly(odd, roots, 2 * step);
    UNROLL for (int k = 0; k < kHalf; k++) {
      const int eighths = 8 * k / Radix;
      Complex<Real> turned = eighths & 2 ? odd[k].timesMinusI() : odd[k];
      if (eighths & 1) turned = (turned + turned.timesMinusI()) * kRootHalf;
      x[k] = even[k] + turned;
      x[k + kHalf] = even[k] - turned;
    }
  } else if constexpr (Radix > 1) {
    constexpr int kHalf = Radix / 2;
    const Complex<Real> first = x[0];
    Complex<Real> sums[kHalf], differences[kHalf];
    UNROLL for (int j = 1; j <= kHalf; j++) {
      sums[j - 1] = x[j] + x[Radix - j];
      differences[j - 1] = x[Radix - j] - x[j];
      x[0] = x[0] + sums[j - 1];
    }
    UNROLL for (int k = 1; k <= kHalf; k++) {
      Complex<Real> cosines = first + sums[0] * roots[k * step], sines = differences[0] * roots[k * step + 1];
      UNROLL for (int j = 2; j <= kHalf; j++) {
        const Real* root = roots + j * k % Radix * step;
        cosines = cosines + sums[j - 1] * root[0];
        sines = sines + differences[j - 1] * root[1];
      }
      x[k] = cosines + sines.timesMinusI();
      x[Radix - k] = cosines - sines.timesMinusI();
    }
  }
}

template <int Radix, class Real>
void stockhamPass(const Complex<Real>* __restrict from, Complex<Real>* __restrict to, size_t n, size_t stride,
                  const Real* __restrict table) {
  const size_t span = n / Radix;
  const auto run = [&](size_t base, bool isTurned) __attribute__((always_inline)) {
    for (size_t q = 0; q < stride; q++) {
      Complex<Real> x[Radix];
      UNROLL for (int j = 0; j < Radix; j++) x[j] = from[base + q + j * span];
      butterfly(x, table, 2 * span);
      UNROLL for (int k = 0; k < Radix; k++) {
        const Real* twiddle = table + 2 * base * k;
        const Complex<Real> result = k && isTurned ? x[k].rotated(twiddle[0], twiddle[1]) : x[k];
        Complex<Real>& place = to[Radix * base + q + k * stride];
        place.re = result.re, place.im = result.im;
      }
    }
  };
  run(0, false);
  for (size_t base = stride; base < span; base += stride) run(base, true);
}

// The next factor of `rest`, for the fewest passes.
INLINE int radixOf(size_t rest) {
  const int twos = __builtin_ctzl(rest);
  if (rest % 3 == 0 && twos > 0 && (twos % 3 == 1 || (rest % 9 == 0 && twos % 3 == 2) || rest % 27 == 0)) return 6;
  return twos >= 3 && twos != 4 ? 8 : twos >= 2 ? 4 : twos ? 2 : rest % 3 == 0 ? 3 : rest % 5 == 0 ? 5 : 7;
}

// Transforms `line`, using `spare` too, and returns whichever of the two holds the result.
template <class Real>
Complex<Real>* transformLines(Complex<Real>* line, Complex<Real>* spare, size_t n, const Real* table) {
  for (size_t stride = 1; stride < n;) {
    const int radix = radixOf(n / stride);
    switch (radix) {
      case 8: stockhamPass<8>(line, spare, n, stride, table); break;
      case 6: stockhamPass<6>(line, spare, n, stride, table); break;
      case 4: stockhamPass<4>(line, spare, n, stride, table); break;
      case 2: stockhamPass<2>(line, spare, n, stride, table); break;
      case 3: stockhamPass<3>(line, spare, n, stride, table); break;
      case 5: stockhamPass<5>(line, spare, n, stride, table); break;
      default: stockhamPass<7>(line, spare, n, stride, table);
    }
    Complex<Real>* const result = spare;
    spare = line;
    line = result;
    stride *= radix;
  }
  return line;
}

}  // namespace
