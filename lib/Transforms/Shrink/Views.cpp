//===- Views.cpp - Arithmetic on strided views ----------------------------===//

#include "Views.h"

#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/Utils/IndexingUtils.h"

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

std::optional<View> View::of(Type type) {
  // Far enough below 2^63 that no product of a size and a stride overflows.
  constexpr double kMaxElements = 0x1p48;
  auto memref = dyn_cast<MemRefType>(type);
  View view;
  if (!memref || !memref.hasStaticShape() ||
      failed(memref.getStridesAndOffset(view.strides, view.offset)) ||
      view.offset < 0)
    return std::nullopt;
  view.sizes.assign(memref.getShape().begin(), memref.getShape().end());
  double count = 1, span = static_cast<double>(view.offset);
  for (auto [size, stride] : llvm::zip_equal(view.sizes, view.strides)) {
    if (size <= 0 || stride < 0)
      return std::nullopt;
    count *= static_cast<double>(size);
    span += static_cast<double>(size) * static_cast<double>(stride);
  }
  return std::max(count, span) < kMaxElements ? std::optional(view)
                                              : std::nullopt;
}

bool View::isDense() const {
  int64_t next = 1;
  for (auto [size, stride] :
       llvm::zip_equal(llvm::reverse(sizes), llvm::reverse(strides))) {
    if (size > 1 && stride != next)
      return false;
    next *= size;
  }
  return offset == 0;
}

bool View::covers(int64_t count) const {
  SmallVector<std::pair<int64_t, int64_t>, 6> digits;
  for (auto [size, stride] : llvm::zip_equal(sizes, strides))
    if (size > 1 && stride != 0)
      digits.emplace_back(stride, size);
  llvm::sort(digits);
  int64_t next = 1;
  for (auto [stride, size] : digits) {
    if (stride != next)
      return false;
    next *= size;
  }
  return offset == 0 && next == count;
}

bool View::hasRepeats() const {
  return llvm::any_of(llvm::seq(sizes.size()), [&](size_t dim) {
    return sizes[dim] > 1 && strides[dim] == 0;
  });
}

int64_t View::getCount() const { return llvm::product_of(sizes); }

MemRefType View::getType(Value root) const {
  auto base = cast<MemRefType>(root.getType());
  MemRefLayoutAttrInterface layout;
  if (!isDense())
    layout = StridedLayoutAttr::get(root.getContext(), offset, strides);
  return MemRefType::get(sizes, base.getElementType(), layout,
                         base.getMemorySpace());
}

Value shrink::createView(OpBuilder &builder, Location location, Value root,
                         const View &view, MemRefType type) {
  type = type ? type : view.getType(root);
  if (type == root.getType())
    return root;
  auto [strides, offset] = type.getStridesAndOffset();
  return memref::ReinterpretCastOp::create(builder, location, type, root,
                                           offset, view.sizes, strides);
}

std::optional<Columns> shrink::getColumns(const View &view, int64_t period) {
  Columns columns{view.offset % period, 1};
  for (auto [size, stride] : llvm::zip_equal(view.sizes, view.strides))
    if (stride % period != 0)
      columns.width += (size - 1) * stride;
  return columns.first + columns.width <= period ? std::optional(columns)
                                                 : std::nullopt;
}

bool shrink::areDisjoint(const View &a, const View &b) {
  auto separates = [&](int64_t period) {
    if (period <= 1)
      return false;
    std::optional<Columns> x = getColumns(a, period), y = getColumns(b, period);
    return x && y &&
           (x->first + x->width <= y->first || y->first + y->width <= x->first);
  };
  constexpr int64_t kOneRow = int64_t(1) << 60;
  return separates(kOneRow) || llvm::any_of(a.strides, separates) ||
         llvm::any_of(b.strides, separates);
}

Remap::Remap(const View &from, const View &to) : base(to.offset) {
  assert(from.sizes == to.sizes && from.covers(from.getCount()));
  SmallVector<Digit, 6> all;
  for (auto [count, source, target] :
       llvm::zip_equal(from.sizes, from.strides, to.strides))
    if (count > 1)
      all.push_back({source, count, target});
  llvm::sort(all, [](Digit a, Digit b) { return a.from < b.from; });
  // Digits that stay neighbours are one, so a view may run across them.
  for (Digit digit : all) {
    if (!digits.empty() && digit.to == digits.back().to * digits.back().count)
      digits.back().count *= digit.count;
    else
      digits.push_back(digit);
  }
}

/// The map is linear as long as no digit overflows into the next.
std::optional<View> Remap::apply(const View &view) const {
  View image{base, view.sizes, {}};
  Numbers highest;
  for (Digit digit : digits) {
    highest.push_back(view.offset / digit.from % digit.count);
    image.offset += highest.back() * digit.to;
  }
  for (auto [size, stride] : llvm::zip_equal(view.sizes, view.strides)) {
    int64_t &mapped = image.strides.emplace_back(size == 1 ? 1 : 0);
    if (size == 1 || stride == 0)
      continue;
    int64_t rest = stride;
    for (auto [digit, value] :
         llvm::zip_equal(llvm::reverse(digits), llvm::reverse(highest))) {
      int64_t step = rest / digit.from;
      rest %= digit.from;
      value += step * (size - 1);
      mapped += step * digit.to;
      if (value >= digit.count)
        return std::nullopt;
    }
    if (rest != 0)
      return std::nullopt;
  }
  return image;
}
