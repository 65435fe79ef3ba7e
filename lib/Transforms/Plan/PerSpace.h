//===- PerSpace.h - Options that may differ by memory space -----*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PLAN_PERSPACE_H
#define IDEALLOC_LIB_TRANSFORMS_PLAN_PERSPACE_H

#include "idealloc/Planner/Problem.h"
#include "mlir/IR/Operation.h"

namespace idealloc::transforms {

/// A list of `BYTES`, for all memory spaces, and `SPACE:BYTES`. A space is
/// named as it is printed, by the part of that in angle brackets or quotes, or
/// as `default`.
class PerSpace {
public:
  static llvm::Expected<PerSpace> parse(llvm::ArrayRef<std::string> entries);

  std::optional<Bytes> lookup(mlir::Attribute space) const;

  /// Returns a name in the list that fits none of the `spaces`, if one of those
  /// has no entry. It is then likely to be a typo.
  std::optional<std::string>
  findStrayName(llvm::ArrayRef<mlir::Attribute> spaces) const;

private:
  std::optional<Bytes> fallback;
  std::vector<std::pair<std::string, Bytes>> named;
};

/// Returns the memory space with this `name`: a number, `default`, or a space
/// that some result in `root` has.
llvm::Expected<mlir::Attribute> findMemorySpace(mlir::Operation *root,
                                                llvm::StringRef name);

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PLAN_PERSPACE_H
