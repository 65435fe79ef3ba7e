//===- Backup.h - Undoes the changes of a pass that fails -------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_BACKUP_H
#define IDEALLOC_LIB_TRANSFORMS_BACKUP_H

#include "mlir/IR/Operation.h"
#include "mlir/IR/OwningOpRef.h"

namespace idealloc::transforms {

/// Puts back, when it is destroyed, what an op that is isolated from above held
/// when it was saved.
class Backup {
public:
  explicit Backup(mlir::Operation *root) : root(root) {}
  Backup(const Backup &) = delete;
  Backup &operator=(const Backup &) = delete;
  ~Backup() { restore(); }

  /// Only the first call counts.
  void save() {
    if (!copy)
      copy = root->clone();
  }

  void restore() {
    if (!copy)
      return;
    root->setAttrs(copy->getAttrDictionary());
    for (auto [from, to] :
         llvm::zip_equal(copy->getRegions(), root->getRegions()))
      to.takeBody(from);
    discard();
  }

  /// Keeps the changes, and says whether anything was saved.
  bool discard() { return static_cast<bool>(std::exchange(copy, {})); }

private:
  mlir::Operation *root;
  mlir::OwningOpRef<mlir::Operation *> copy;
};

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_BACKUP_H
