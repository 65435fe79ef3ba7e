//===- Units.h - Parses amounts of memory -----------------------*- C++ -*-===//

#ifndef IDEALLOC_PLANNER_UNITS_H
#define IDEALLOC_PLANNER_UNITS_H

#include "idealloc/Planner/Planner.h"

namespace idealloc {

/// Parses `4096`, `0x1000`, `256K` or `1.5MiB`. The units are B, KiB, MiB, GiB
/// and TiB, or their first letters. A fraction of a byte is dropped.
llvm::Expected<Bytes> parseBytes(llvm::StringRef text);

/// Parses an amount of bytes, or a share of max load such as `2.5%`.
llvm::Expected<Fragmentation> parseFragmentation(llvm::StringRef text);

/// Parses a time such as `2`, `1.5s`, `200ms` or `1m`, and returns it in
/// seconds.
llvm::Expected<double> parseSeconds(llvm::StringRef text);

} // namespace idealloc

#endif // IDEALLOC_PLANNER_UNITS_H
