//===- Sizes.h - How many bytes an allocation needs -------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_SIZES_H
#define IDEALLOC_LIB_ANALYSIS_SIZES_H

#include "idealloc/Analysis/Lifetimes.h"
#include "mlir/Interfaces/DataLayoutInterfaces.h"

namespace idealloc::analysis {

struct Footprint {
  Bytes size = 0;
  Bytes alignment = 1;
  Bytes elementSize = 0;
  /// If not empty, `size` is multiplied by these values.
  llvm::SmallVector<mlir::Value, 1> scale;
};

/// Measures the allocations of one function.
class Sizes {
public:
  Sizes(mlir::Operation *function, const LifetimeOptions &options)
      : layout(mlir::DataLayout::closest(function)), options(options) {}

  /// Fails with the reason why `op`, an alloc or a clone, has no usable size.
  llvm::Expected<Footprint> measure(mlir::Operation *op);

  /// Identifies a value of `Footprint::scale`: two `memref.dim` ops that ask
  /// the same thing get the same key.
  using ScaleKey = std::pair<const void *, int64_t>;
  static ScaleKey getKey(mlir::Value value);

private:
  /// What is known of a dynamic size: it is `factor` times `base`, and within
  /// bounds.
  struct Extent {
    mlir::Value base;
    int64_t factor = 1;
    int64_t least = 0;
    std::optional<int64_t> most;
  };

  std::optional<ElementLayout> getElementLayout(mlir::Type type) const;
  Extent getExtent(mlir::Value size);
  llvm::Expected<Footprint> measureDynamic(mlir::ValueRange sizes,
                                           const Footprint &unit);

  mlir::DataLayout layout;
  const LifetimeOptions &options;
  llvm::DenseMap<mlir::Value, Extent> extents;
};

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_SIZES_H
