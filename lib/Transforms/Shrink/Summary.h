//===- Summary.h - Says what shrinking has done -----------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_SHRINK_SUMMARY_H
#define IDEALLOC_LIB_TRANSFORMS_SHRINK_SUMMARY_H

#include "Shrinker.h"
#include "mlir/IR/BuiltinOps.h"

namespace idealloc::shrink {

/// The steps of all levels. It holds no ops, since a level that gains nothing
/// is undone by putting copies in their place.
class Summary {
public:
  void add(const Outcomes &outcomes);

  /// Narrows the fills of pads, emits the remarks, and leaves the totals on
  /// `module` for the report. The sizes are those of the arenas.
  void finish(mlir::ModuleOp module, Bytes before, Bytes after) const;

private:
  /// By the name of the function.
  llvm::MapVector<mlir::StringAttr, std::vector<Step>> steps;
};

} // namespace idealloc::shrink

#endif // IDEALLOC_LIB_TRANSFORMS_SHRINK_SUMMARY_H
