//===- Ranges.h - Bounds on integers that hold on every path ----*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_RANGES_H
#define IDEALLOC_LIB_ANALYSIS_RANGES_H

#include "mlir/IR/AffineExpr.h"
#include "mlir/IR/ValueRange.h"

#include <limits>

namespace idealloc::analysis {

/// The signed values from `least` to `most`. For an `index`, whose width is not
/// known yet, the two defaults stand for the extremes of that width.
struct Bounds {
  static constexpr int64_t kLowest = std::numeric_limits<int64_t>::min();
  static constexpr int64_t kHighest = std::numeric_limits<int64_t>::max();

  int64_t least = kLowest, most = kHighest;
};

/// Bounds a value from the ops that define it, and from nothing else. So an op
/// that does not run cannot matter, as it does in ValueBounds, which also takes
/// arithmetic not to wrap and can need exponential time. Each value is visited
/// once.
class Ranges {
public:
  Bounds get(mlir::Value value);

private:
  Bounds compute(mlir::Value value);
  Bounds getArgument(mlir::BlockArgument argument);
  Bounds getExtent(mlir::Value memref, int64_t dimension);
  Bounds infer(mlir::OpResult result);
  Bounds evaluate(mlir::AffineExpr expr, unsigned numDims,
                  mlir::ValueRange operands);
  Bounds evaluate(mlir::AffineMap map, mlir::ValueRange operands, bool isMin);
  std::optional<Bounds> getRest(mlir::Value end, mlir::Value index);

  llvm::DenseMap<mlir::Value, Bounds> known;
  unsigned depth = 0;
};

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_RANGES_H
