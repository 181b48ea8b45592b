// Orthonormal real transforms along one axis: the cosine transform between walls, and Hartley's on a periodic axis.
// Either is Re(w_k V_k), where V is the FFT of the line; for the cosine transform, in Makhoul's order. Two groups of
// lines share one complex FFT, and the inverse is the transpose. services/field/portable-cosine.ts is the readable twin.
#pragma once
#include "lines.h"

namespace {

// Even samples forwards, then odd ones backwards.
struct MakhoulOrder {
  size_t n;
  bool isUsed;
  INLINE size_t operator()(size_t j) const { return !isUsed ? j : j % 2 ? n - 1 - j / 2 : j / 2; }
};

class AxisTransform {
 public:
  explicit AxisTransform(const AxisCall& call)
      : call(call), n(call.side), table(twiddles(n)), quarters(call.isWall ? twiddles(4 * n) : nullptr) {
    line = static_cast<Complex*>(workspace(2 * n * sizeof(Complex)));
  }

  void run(const double* in, double* out) {
    const MakhoulOrder reading{n, call.isWall && !call.isInverse}, writing{n, call.isWall && call.isInverse};
    const size_t stride = call.stride;
    if (stride == 1) {
      const size_t second = kDoubleLanes * n;
      for (ptrdiff_t lines = call.samples / n; lines > 0; lines -= 2 * kDoubleLanes, in += 2 * second, out += 2 * second) {
        gather<&Complex::re>(line, in, lines, n, reading);
        gather<&Complex::im>(line, in + second, lines - kDoubleLanes, n, reading);
        const Complex* z = transform();
        scatter<&Complex::re>(z, out, lines, n, writing);
        scatter<&Complex::im>(z, out + second, lines - kDoubleLanes, n, writing);
      }
      return;
    }
    for (size_t block = 0; block < call.samples; block += n * stride) {
      for (size_t column = 0; column < stride; column += 2 * kDoubleLanes) {
        const ptrdiff_t left = stride - column, right = left - kDoubleLanes;
        for (size_t j = 0, at = block + column; j < n; j++, at += stride) {
          line[reading(j)] = {load(in + at, left), load(in + at + kDoubleLanes, right)};
        }
        const Complex* z = transform();
        for (size_t j = 0, at = block + column; j < n; j++, at += stride) {
          store(out + at, z[writing(j)].re, left);
          store(out + at + kDoubleLanes, z[writing(j)].im, right);
        }
      }
    }
  }

 private:
  const AxisCall call;
  const size_t n;
  const double *table, *quarters;
  Complex* line;

  // Mixes frequencies k and n - k, in place.
  template <bool IsTransposed>
  void mix(Complex* z) const {
    const double first = 1 / __builtin_sqrt(n), scale = first * (quarters ? 0.70710678118654752440 : 0.5);
    z[0] = first * z[0];
    for (size_t k = 1, m = n - 1; k <= m; k++, m--) {
      const double kRe = scale * (quarters ? quarters[2 * k] : 1), kIm = scale * (quarters ? quarters[2 * k + 1] : 1);
      const double mRe = scale * (quarters ? quarters[2 * m] : 1), mIm = scale * (quarters ? quarters[2 * m + 1] : 1);
      const Complex a = z[k], b = z[m];
      z[k] = rotated(a, kRe, kIm) + (IsTransposed ? rotated(b, mRe, -mIm) : rotated(b, kRe, -kIm));
      z[m] = rotated(b, mRe, mIm) + (IsTransposed ? rotated(a, kRe, -kIm) : rotated(a, mRe, -mIm));
    }
  }

  const Complex* transform() {
    if (call.isInverse) mix<true>(line);
    Complex* z = transformLines(line, line + n, n, table);
    if (!call.isInverse) mix<false>(z);
    return z;
  }
};

void transformAxis(const AxisCall& call, const double* in, double* out) { AxisTransform(call).run(in, out); }

}  // namespace
