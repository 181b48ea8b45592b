#include <cmath>
#include <cstdint>
#include <map>
#include <vector>

#include "kernels.h"

void* workspace(size_t bytes) {
  thread_local std::vector<char> memory;
  if (memory.size() < bytes + 64) {
    memory = std::vector<char>();
    memory.resize(bytes + 64);
  }
  return memory.data() + (-reinterpret_cast<uintptr_t>(memory.data()) & 63);
}

template <class Real>
const Real* twiddles(size_t n) {
  thread_local std::map<size_t, std::vector<Real>> tables;
  std::vector<Real>& table = tables[n];
  for (size_t k = table.size() / 2; k < n; k++) {
    table.push_back(std::cos(2 * M_PI * k / n));
    table.push_back(-std::sin(2 * M_PI * k / n));
  }
  return table.data();
}

template const double* twiddles(size_t);
template const float* twiddles(size_t);
