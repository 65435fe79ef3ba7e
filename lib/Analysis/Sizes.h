//===- Sizes.h - How many bytes an allocation needs -------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_SIZES_H
#define IDEALLOC_LIB_ANALYSIS_SIZES_H

#include "Ranges.h"
#include "idealloc/Analysis/Lifetimes.h"
#include "mlir/Interfaces/DataLayoutInterfaces.h"

namespace idealloc::analysis {

struct Footprint {
  Bytes size = 0;
  Bytes alignment = 1;
  Bytes elementSize = 0;
  /// If not empty, `size` is multiplied by these values.
  llvm::SmallVector<mlir::Value, 1> scale;
  /// The element type, if `elementSize` is only the most that it can take.
  mlir::Type looseType = nullptr;
};

/// Measures the allocations of one function.
class Sizes {
public:
  Sizes(mlir::Operation *function, const LifetimeOptions &options)
      : layout(mlir::DataLayout::closest(function)), options(options) {}

  /// Fails with the reason why `op`, an allocation, has no usable size. It may
  /// be a multiple of run-time values if `canScale`.
  llvm::Expected<Footprint> measure(mlir::Operation *op, bool canScale);

  /// Identifies a value of `Footprint::scale`: two `memref.dim` ops that ask
  /// the same thing get the same key.
  using ScaleKey = std::pair<const void *, int64_t>;
  static ScaleKey getKey(mlir::Value value);

private:
  /// A dynamic size that is `factor` times `base`.
  struct Extent {
    mlir::Value base;
    int64_t factor = 1;
  };

  std::optional<ElementLayout> getElementLayout(mlir::Type type) const;
  Extent getExtent(mlir::Value size);
  llvm::Expected<Footprint>
  measureDynamic(mlir::ValueRange sizes, const Footprint &unit, bool canScale);

  mlir::DataLayout layout;
  const LifetimeOptions &options;
  llvm::DenseMap<mlir::Value, Extent> extents;
  Ranges ranges;
};

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_SIZES_H
