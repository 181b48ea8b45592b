// Real transforms in any dimension, unnormalized. Axis 0 is the real one, so that each of its
// frequencies leaves an independent complex plane, which is finished while it is in cache.
// An inverse transform is the forward one with real and imaginary parts exchanged.
#pragma once
#include "lines.h"

namespace {

// Samples are doubles. The spectrum, and all the arithmetic, are in Real.
template <class Real>
class RealTransform {
  using Vector = VectorOf<Real>;
  using Lines = Complex<Real>;
  static constexpr int kWidth = kLanes<Real>;

 public:
  explicit RealTransform(const Grid& grid) : grid(grid), rows(grid.shape[0]), planes(rows / 2 + 1) {
    size_t longest = 0;
    for (int axis = 0; axis < grid.dim; axis++) {
      tables[axis] = twiddles<Real>(grid.shape[axis]);
      if (axis) planeSize *= grid.shape[axis];
      if (grid.shape[axis] > longest) longest = grid.shape[axis];
    }
    line = static_cast<Lines*>(workspace(2 * longest * sizeof(Lines)));
    spare = line + longest;
  }

  // Two groups of real columns share one complex transform.
  void forwardFirstAxis(const double* in, Real* re, Real* im) {
    eachColumns([&](size_t column, ptrdiff_t left, ptrdiff_t right) __attribute__((always_inline)) {
      const size_t n = rows, stride = planeSize;
      Lines* const given = line;
      for (size_t j = 0, at = column; j < n; j++, at += stride) {
        given[j].re = loadAs<Real>(in + at, left), given[j].im = loadAs<Real>(in + at + kWidth, right);
      }
      const Lines* z = transformLines(given, spare, n, tables[0]);
      for (size_t k = 0, at = column; 2 * k <= n; k++, at += stride) {
        const Lines &mirror = z[k ? n - k : 0], sum = (z[k] + mirror) * 0.5, difference = (z[k] - mirror) * 0.5;
        storeAs<Real>(re + at, sum.re, left);
        storeAs<Real>(re + at + kWidth, sum.im, right);
        storeAs<Real>(im + at, difference.im, left);
        storeAs<Real>(im + at + kWidth, -difference.re, right);
      }
    });
  }

  void inverseFirstAxis(const Real* re, const Real* im, double* out) {
    eachColumns([&](size_t column, ptrdiff_t left, ptrdiff_t right) __attribute__((always_inline)) {
      const size_t n = rows, stride = planeSize;
      Lines* const given = line;
      for (size_t k = 0, at = column; 2 * k <= n; k++, at += stride) {
        const Vector second = loadAs<Real>(re + at + kWidth, right), first = loadAs<Real>(re + at, left);
        if (k == 0 || 2 * k == n) {
          given[k].re = second, given[k].im = first;
          continue;
        }
        const Vector firstIm = loadAs<Real>(im + at, left), secondIm = loadAs<Real>(im + at + kWidth, right);
        given[k].re = second + firstIm, given[k].im = first - secondIm;
        given[n - k].re = second - firstIm, given[n - k].im = first + secondIm;
      }
      const Lines* z = transformLines(given, spare, n, tables[0]);
      for (size_t j = 0, at = column; j < n; j++, at += stride) {
        storeAs<Real>(out + at, z[j].im, left);
        storeAs<Real>(out + at + kWidth, z[j].re, right);
      }
    });
  }

  // Calls visit(offset, size) on runs of whole planes, each with enough lines to fill a vector.
  template <class Visit>
  void eachSlab(const Visit& visit) {
    const size_t group = grid.dim == 1 ? planes : grid.dim == 2 ? kWidth : 1;
    for (size_t plane = 0; plane < planes; plane += group) {
      visit(plane * planeSize, smaller(group, planes - plane) * planeSize);
    }
  }

  void otherAxes(Real* re, Real* im, size_t size) {
    middleAxes(re, im, size);
    if (grid.dim > 1) lastAxis(re, im, size, nullptr);
  }

  // There, times the symbol, and back.
  void filterOtherAxes(Real* re, Real* im, size_t size, const double* symbol) {
    middleAxes(re, im, size);
    if (grid.dim > 1) lastAxis(re, im, size, symbol);
    for (size_t at = 0; grid.dim == 1 && at < size; at++) re[at] *= symbol[at], im[at] *= symbol[at];
    middleAxes(im, re, size);
  }

 private:
  const Grid grid;
  const size_t rows, planes;
  size_t planeSize = 1;
  const Real* tables[kMaxDim];
  Lines *line, *spare;

  // Calls visit(column, left, right) with the numbers of columns in two groups. Whole ones are constants, for speed.
  template <class Visit>
  INLINE void eachColumns(const Visit& visit) {
    size_t column = 0;
    for (; column + 2 * kWidth <= planeSize; column += 2 * kWidth) visit(column, kWidth, kWidth);
    const ptrdiff_t rest = planeSize - column;
    if (rest > 0) visit(column, rest, rest - kWidth);
  }

  void middleAxes(Real* re, Real* im, size_t size) {
    size_t stride = planeSize;
    for (int axis = 1; axis < grid.dim - 1; axis++) {
      const size_t n = grid.shape[axis];
      stride /= n;
      for (size_t at = 0; at < size; at += n * stride) stridedLines(re + at, im + at, stride, n, tables[axis]);
    }
  }

  void stridedLines(Real* re, Real* im, size_t stride, size_t n, const Real* table) {
    Lines* const given = line;
    for (size_t column = 0; column < stride; column += kWidth) {
      const ptrdiff_t count = stride - column;
      for (size_t j = 0, at = column; j < n; j++, at += stride) {
        given[j].re = loadAs<Real>(re + at, count), given[j].im = loadAs<Real>(im + at, count);
      }
      const Lines* z = transformLines(given, spare, n, table);
      for (size_t j = 0, at = column; j < n; j++, at += stride) {
        storeAs<Real>(re + at, z[j].re, count);
        storeAs<Real>(im + at, z[j].im, count);
      }
    }
  }

  // With a symbol, the lines are multiplied by it and transformed back before they leave their lanes.
  void lastAxis(Real* re, Real* im, size_t size, const double* symbol) {
    const size_t n = grid.shape[grid.dim - 1];
    const Real* table = tables[grid.dim - 1];
    for (size_t at = 0; at < size; at += kWidth * n) {
      const ptrdiff_t lines = (size - at) / n;
      Lines* z = line;
      gather<Real>(re + at, lines, n, [z](size_t j, Vector value) { z[j].re = value; });
      gather<Real>(im + at, lines, n, [z](size_t j, Vector value) { z[j].im = value; });
      z = transformLines(line, spare, n, table);
      if (symbol) {
        gather<Real>(symbol + at, lines, n, [z](size_t j, Vector factor) {
          const Vector real = factor * z[j].re;
          z[j].re = factor * z[j].im, z[j].im = real;
        });
        z = transformLines(z, z == line ? spare : line, n, table);
      }
      scatter<Real>((symbol ? im : re) + at, lines, n, [z](size_t j) { return z[j].re; });
      scatter<Real>((symbol ? re : im) + at, lines, n, [z](size_t j) { return z[j].im; });
    }
  }
};

void forwardReal(const Grid& grid, const double* in, double* re, double* im) {
  RealTransform<double> transform(grid);
  transform.forwardFirstAxis(in, re, im);
  transform.eachSlab([&](size_t at, size_t size) { transform.otherAxes(re + at, im + at, size); });
}

void inverseReal(const Grid& grid, double* re, double* im, double* out) {
  RealTransform<double> transform(grid);
  transform.eachSlab([&](size_t at, size_t size) { transform.otherAxes(im + at, re + at, size); });
  transform.inverseFirstAxis(re, im, out);
}

// The two scratch arrays each have room for the spectrum in doubles.
template <class Real>
void filterReal(const Grid& grid, const double* in, const double* symbol, double* scratch, double* more, double* out) {
  Real *re = reinterpret_cast<Real*>(scratch), *im = reinterpret_cast<Real*>(more);
  RealTransform<Real> transform(grid);
  transform.forwardFirstAxis(in, re, im);
  transform.eachSlab([&](size_t at, size_t size) { transform.filterOtherAxes(re + at, im + at, size, symbol + at); });
  transform.inverseFirstAxis(re, im, out);
}

}  // namespace
