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

// Samples are doubles, and the arithmetic is in Real.
template <class Real>
class AxisTransform {
  using Vector = VectorOf<Real>;
  using Lines = Complex<Real>;
  static constexpr int kWidth = kLanes<Real>;

 public:
  explicit AxisTransform(const AxisCall& call)
      : call(call), n(call.side), table(twiddles<Real>(n)), quarters(call.isWall ? twiddles<Real>(4 * n) : nullptr) {
    line = static_cast<Lines*>(workspace(2 * n * sizeof(Lines)));
  }

  void run(const double* in, double* out) {
    eachLines(in, out, !call.isInverse, call.isInverse, [this] { return transform(line, call.isInverse); });
  }

  // Coefficient k, times gains[k], goes to -k. Between walls that makes cosines of sines, once every other sample is
  // negated: Makhoul's order has those in its second half. The inverse of the call stands for the transpose.
  void differentiate(const double* gains, const double* in, double* out) {
    const auto alternate = [this](Lines* z) {
      for (size_t j = (n + 1) / 2; call.isWall && j < n; j++) z[j] = z[j] * -1.0;
    };
    eachLines(in, out, true, true, [&] {
      if (call.isInverse) alternate(line);
      Lines* z = transform(line, false);
      z[0] = z[0] * gains[0];
      for (size_t k = 1, m = n - 1; k <= m; k++, m--) {
        const Lines a = z[k], b = z[m];
        z[m] = a * gains[k], z[k] = b * gains[m];
      }
      z = transform(z, true);
      if (!call.isInverse) alternate(z);
      return z;
    });
  }

 private:
  const AxisCall call;
  const size_t n;
  const Real *table, *quarters;
  Lines* line;

  // Fills `line` with each two groups of lines in turn, and writes out what `transform` makes of them.
  template <class Transform>
  INLINE void eachLines(const double* in, double* out, bool readsSamples, bool writesSamples, const Transform& transform) {
    const MakhoulOrder reading{n, call.isWall && readsSamples}, writing{n, call.isWall && writesSamples};
    const size_t stride = call.stride;
    if (stride == 1) {
      const size_t second = kWidth * n;
      for (ptrdiff_t lines = call.samples / n; lines > 0; lines -= 2 * kWidth, in += 2 * second, out += 2 * second) {
        Lines* const given = line;
        gather<Real>(in, lines, n, [=](size_t j, Vector value) { given[reading(j)].re = value; });
        gather<Real>(in + second, lines - kWidth, n, [=](size_t j, Vector value) { given[reading(j)].im = value; });
        const Lines* z = transform();
        scatter<Real>(out, lines, n, [=](size_t j) { return z[writing(j)].re; });
        scatter<Real>(out + second, lines - kWidth, n, [=](size_t j) { return z[writing(j)].im; });
      }
      return;
    }
    for (size_t block = 0; block < call.samples; block += n * stride) {
      for (size_t column = 0; column < stride; column += 2 * kWidth) {
        const ptrdiff_t left = stride - column, right = left - kWidth;
        for (size_t j = 0, at = block + column; j < n; j++, at += stride) {
          line[reading(j)] = {loadAs<Real>(in + at, left), loadAs<Real>(in + at + kWidth, right)};
        }
        const Lines* z = transform();
        for (size_t j = 0, at = block + column; j < n; j++, at += stride) {
          storeAs<Real>(out + at, z[writing(j)].re, left);
          storeAs<Real>(out + at + kWidth, z[writing(j)].im, right);
        }
      }
    }
  }

  // Mixes frequencies k and n - k, in place.
  template <bool IsTransposed>
  void mix(Lines* z) const {
    const double first = 1 / __builtin_sqrt(n), scale = first * (quarters ? 0.70710678118654752440 : 0.5);
    z[0] = z[0] * first;
    for (size_t k = 1, m = n - 1; k <= m; k++, m--) {
      const double kRe = scale * (quarters ? quarters[2 * k] : 1), kIm = scale * (quarters ? quarters[2 * k + 1] : 1);
      const double mRe = scale * (quarters ? quarters[2 * m] : 1), mIm = scale * (quarters ? quarters[2 * m + 1] : 1);
      const Lines a = z[k], b = z[m];
      z[k] = a.rotated(kRe, kIm) + (IsTransposed ? b.rotated(mRe, -mIm) : b.rotated(kRe, -kIm));
      z[m] = b.rotated(mRe, mIm) + (IsTransposed ? a.rotated(kRe, -kIm) : a.rotated(mRe, -mIm));
    }
  }

  Lines* transform(Lines* given, bool isInverse) {
    if (isInverse) mix<true>(given);
    Lines* z = transformLines(given, given == line ? line + n : line, n, table);
    if (!isInverse) mix<false>(z);
    return z;
  }
};

template <class Real>
void transformAxis(const AxisCall& call, const double* in, double* out) {
  AxisTransform<Real>(call).run(in, out);
}

void differentiate(const AxisCall& call, const double* gains, const double* in, double* out) {
  AxisTransform<double>(call).differentiate(gains, in, out);
}

}  // namespace
