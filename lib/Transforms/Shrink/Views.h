//===- Views.h - Arithmetic on strided views --------------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_SHRINK_VIEWS_H
#define IDEALLOC_LIB_TRANSFORMS_SHRINK_VIEWS_H

#include "mlir/IR/Builders.h"
#include "mlir/IR/BuiltinTypes.h"

namespace idealloc::shrink {

using Numbers = llvm::SmallVector<int64_t, 6>;

/// The elements `offset` + sum of index[i] * `strides`[i] of a buffer.
struct View {
  /// Fails unless all is static and nothing is negative or empty.
  static std::optional<View> of(mlir::Type type);

  bool operator==(const View &other) const {
    return offset == other.offset && sizes == other.sizes &&
           strides == other.strides;
  }
  /// Says whether it is the first elements of the buffer, in their order.
  bool isDense() const;
  /// Says whether it has each of the first `count` elements and no others. Only
  /// a stride of zero may repeat one.
  bool covers(int64_t count) const;
  bool hasRepeats() const;
  int64_t getCount() const;
  /// Returns its type, in a buffer with the elements and space of `root`.
  mlir::MemRefType getType(mlir::Value root) const;

  int64_t offset = 0;
  Numbers sizes, strides;
};

/// Creates `view` of `root`, as a value of `type` if that is given.
mlir::Value createView(mlir::OpBuilder &builder, mlir::Location location,
                       mlir::Value root, const View &view,
                       mlir::MemRefType type = {});

/// Seen as rows of `period` elements, a buffer has `view` in the columns
/// [`first`, `first` + `width`).
struct Columns {
  int64_t first, width;
};
/// Fails if the view wraps from one row to the next.
std::optional<Columns> getColumns(const View &view, int64_t period);

/// Says whether two views of one buffer certainly have no element in common.
bool areDisjoint(const View &a, const View &b);

/// Sends each element of one buffer to an element of another.
class Remap {
public:
  /// The two views have the same sizes. `from` covers its buffer with no
  /// repeats.
  Remap(const View &from, const View &to);

  /// Fails if the image of `view` is not a strided view.
  std::optional<View> apply(const View &view) const;

private:
  /// The position of an element is a mixed-radix number with these digits.
  struct Digit {
    int64_t from, count, to;
  };
  llvm::SmallVector<Digit, 6> digits;
  int64_t base;
};

} // namespace idealloc::shrink

#endif // IDEALLOC_LIB_TRANSFORMS_SHRINK_VIEWS_H
