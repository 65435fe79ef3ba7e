//===- Random.h - Seeded random numbers -------------------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_SUPPORT_RANDOM_H
#define IDEALLOC_LIB_PLANNER_SUPPORT_RANDOM_H

#include <cstddef>
#include <cstdint>

namespace idealloc::planner {

/// The SplitMix64 finalizer. Unlike llvm::hash_value, it is the same in every
/// process.
inline uint64_t mix(uint64_t value) {
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}

/// SplitMix64. The distributions of <random> differ between libraries, and a
/// seed must give one plan everywhere.
class Random {
public:
  explicit Random(uint64_t seed) : state(mix(seed)) {}

  uint64_t next() { return mix(state += 0x9e3779b97f4a7c15); }
  /// Returns a number in [0, limit).
  size_t below(size_t limit) { return next() % limit; }
  /// Returns a number in [low, high).
  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(next() >> 11) * 0x1p-53;
  }
  bool chance(double probability) { return between(0, 1) < probability; }

private:
  uint64_t state;
};

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_SUPPORT_RANDOM_H
