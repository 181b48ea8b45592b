// Real transforms in any dimension, unnormalized. Axis 0 is the real one, so that each of its
// frequencies leaves an independent complex plane, which is finished while it is in cache.
// An inverse transform is the forward one with real and imaginary parts exchanged.
#pragma once
#include "lines.h"

namespace {

class RealTransform {
 public:
  explicit RealTransform(const Grid& grid) : grid(grid), rows(grid.shape[0]), planes(rows / 2 + 1) {
    size_t longest = 0;
    for (int axis = 0; axis < grid.dim; axis++) {
      tables[axis] = twiddles(grid.shape[axis]);
      if (axis) planeSize *= grid.shape[axis];
      if (grid.shape[axis] > longest) longest = grid.shape[axis];
    }
    line = static_cast<Complex*>(workspace(2 * longest * sizeof(Complex)));
    spare = line + longest;
  }

  // Two groups of real columns share one complex transform.
  void forwardFirstAxis(const double* in, double* re, double* im) {
    for (size_t column = 0; column < planeSize; column += 2 * kDoubleLanes) {
      const ptrdiff_t left = planeSize - column, right = left - kDoubleLanes;
      for (size_t j = 0, at = column; j < rows; j++, at += planeSize) {
        line[j] = {load(in + at, left), load(in + at + kDoubleLanes, right)};
      }
      const Complex* z = transformLines(line, spare, rows, tables[0]);
      for (size_t k = 0, at = column; k < planes; k++, at += planeSize) {
        const Complex mirror = z[k ? rows - k : 0], sum = 0.5 * (z[k] + mirror), difference = 0.5 * (z[k] - mirror);
        store(re + at, sum.re, left);
        store(re + at + kDoubleLanes, sum.im, right);
        store(im + at, difference.im, left);
        store(im + at + kDoubleLanes, -difference.re, right);
      }
    }
  }

  void inverseFirstAxis(const double* re, const double* im, double* out) {
    for (size_t column = 0; column < planeSize; column += 2 * kDoubleLanes) {
      const ptrdiff_t left = planeSize - column, right = left - kDoubleLanes;
      for (size_t k = 0, at = column; k < planes; k++, at += planeSize) {
        const Complex real = {load(re + at + kDoubleLanes, right), load(re + at, left)};
        if (k == 0 || 2 * k == rows) {
          line[k] = real;
          continue;
        }
        const Complex imaginary = {load(im + at, left), -load(im + at + kDoubleLanes, right)};
        line[k] = real + imaginary;
        line[rows - k] = real - imaginary;
      }
      const Complex* z = transformLines(line, spare, rows, tables[0]);
      for (size_t j = 0, at = column; j < rows; j++, at += planeSize) {
        store(out + at, z[j].im, left);
        store(out + at + kDoubleLanes, z[j].re, right);
      }
    }
  }

  // Calls visit(offset, size) on runs of whole planes, each with enough lines to fill a vector.
  template <class Visit>
  void eachSlab(const Visit& visit) {
    const size_t group = grid.dim == 1 ? planes : grid.dim == 2 ? kDoubleLanes : 1;
    for (size_t plane = 0; plane < planes; plane += group) {
      visit(plane * planeSize, smaller(group, planes - plane) * planeSize);
    }
  }

  void otherAxes(double* re, double* im, size_t size) {
    size_t stride = planeSize;
    for (int axis = 1; axis < grid.dim; axis++) {
      const size_t n = grid.shape[axis];
      stride /= n;
      if (stride == 1) {
        contiguousLines(re, im, size / n, n, tables[axis]);
        continue;
      }
      for (size_t at = 0; at < size; at += n * stride) stridedLines(re + at, im + at, stride, n, tables[axis]);
    }
  }

 private:
  const Grid grid;
  const size_t rows, planes;
  size_t planeSize = 1;
  const double* tables[kMaxDim];
  Complex *line, *spare;

  void stridedLines(double* re, double* im, size_t stride, size_t n, const double* table) {
    for (size_t column = 0; column < stride; column += kDoubleLanes) {
      const ptrdiff_t count = stride - column;
      for (size_t j = 0, at = column; j < n; j++, at += stride) line[j] = {load(re + at, count), load(im + at, count)};
      const Complex* z = transformLines(line, spare, n, table);
      for (size_t j = 0, at = column; j < n; j++, at += stride) {
        store(re + at, z[j].re, count);
        store(im + at, z[j].im, count);
      }
    }
  }

  void contiguousLines(double* re, double* im, size_t lines, size_t n, const double* table) {
    for (size_t first = 0; first < lines; first += kDoubleLanes) {
      gather<&Complex::re>(line, re + first * n, lines - first, n);
      gather<&Complex::im>(line, im + first * n, lines - first, n);
      const Complex* z = transformLines(line, spare, n, table);
      scatter<&Complex::re>(z, re + first * n, lines - first, n);
      scatter<&Complex::im>(z, im + first * n, lines - first, n);
    }
  }
};

void forwardReal(const Grid& grid, const double* in, double* re, double* im) {
  RealTransform transform(grid);
  transform.forwardFirstAxis(in, re, im);
  transform.eachSlab([&](size_t at, size_t size) { transform.otherAxes(re + at, im + at, size); });
}

void inverseReal(const Grid& grid, double* re, double* im, double* out) {
  RealTransform transform(grid);
  transform.eachSlab([&](size_t at, size_t size) { transform.otherAxes(im + at, re + at, size); });
  transform.inverseFirstAxis(re, im, out);
}

void filterReal(const Grid& grid, const double* in, const double* symbol, double* re, double* im, double* out) {
  RealTransform transform(grid);
  transform.forwardFirstAxis(in, re, im);
  transform.eachSlab([&](size_t at, size_t size) {
    transform.otherAxes(re + at, im + at, size);
    for (size_t i = at; i < at + size; i++) re[i] *= symbol[i], im[i] *= symbol[i];
    transform.otherAxes(im + at, re + at, size);
  });
  transform.inverseFirstAxis(re, im, out);
}

}  // namespace
