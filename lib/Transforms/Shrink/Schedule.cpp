//===- Schedule.cpp - The ops of a block, and the load at each ------------===//

#include "Schedule.h"

#include "mlir/Dialect/Affine/IR/AffineOps.h"
#include "mlir/Dialect/Linalg/IR/Linalg.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

Bytes Schedule::getLoad(Position at) const {
  if (!nodes[at])
    return 0;
  Bytes saved = 0;
  forEachInPlace(*nodes[at], [&](StorageId output, StorageId input) {
    if (storages[output].getFirst() == at && storages[input].getLast() == at)
      saved = storages[input].size;
  });
  return live[at] - saved + nodes[at]->innerLoad;
}

Bytes Schedule::getPeak() const {
  Bytes peak = 0;
  for (Position at : llvm::seq(size()))
    if (nodes[at] && live[at] + nodes[at]->innerLoad > peak)
      peak = std::max(peak, getLoad(at));
  return peak;
}

bool Schedule::isOver(Bytes limit, Position first, Position last) const {
  for (Position at = first; at <= last; ++at)
    if (nodes[at] && live[at] + nodes[at]->innerLoad > limit &&
        getLoad(at) > limit)
      return true;
  return false;
}

/// This follows `canWriteOver` in the analysis.
void Schedule::forEachInPlace(
    const Node &node, function_ref<void(StorageId, StorageId)> visit) const {
  auto isPlain = [&](const Use &use) {
    return use.isOneToOne() && use.view->isDense() &&
           storages[use.storage].isLocal();
  };
  for (const Use &output : node.uses) {
    if (!output.overwrites() || !isPlain(output) ||
        isa<memref::CopyOp>(node.op))
      continue;
    for (const Use &input : node.uses) {
      auto isAlike = [&](const Use &use) {
        return use.storage != input.storage ||
               (!use.writes && use.walk == output.walk);
      };
      if (isPlain(input) &&
          storages[input.storage].size == storages[output.storage].size &&
          llvm::all_of(node.uses, isAlike))
        visit(output.storage, input.storage);
    }
  }
}

bool Schedule::isWritten(StorageId id, Position first, Position last) const {
  const Storage &storage = storages[id];
  bool isOutside = storage.kind == Storage::Kind::Outside;
  auto writes = [&](Position at) {
    return nodes[at] && ((isOutside && nodes[at]->hasEffects) ||
                         llvm::any_of(nodes[at]->uses, [&](const Use &use) {
                           return use.writes &&
                                  (use.storage == id ||
                                   (isOutside && storages[use.storage].kind ==
                                                     storage.kind));
                         }));
  };
  if (first > last || storage.kind == Storage::Kind::Constant)
    return false;
  if (isOutside)
    return llvm::any_of(llvm::seq_inclusive(first, last), writes);
  return std::any_of(llvm::lower_bound(storage.positions, first),
                     llvm::upper_bound(storage.positions, last), writes);
}

/// Adds `factor` times the stride of each loop in the linear `expr`.
static void addStrides(AffineExpr expr, int64_t factor, Numbers &strides) {
  if (auto loop = dyn_cast<AffineDimExpr>(expr))
    strides[loop.getPosition()] += factor;
  auto binary = dyn_cast<AffineBinaryOpExpr>(expr);
  if (!binary)
    return;
  if (expr.getKind() == AffineExprKind::Mul)
    return addStrides(
        binary.getLHS(),
        factor * cast<AffineConstantExpr>(binary.getRHS()).getValue(), strides);
  addStrides(binary.getLHS(), factor, strides);
  addStrides(binary.getRHS(), factor, strides);
}

void Schedule::setView(const Node &node, Use &use, StorageId storage,
                       const View &view) const {
  use.storage = storage;
  use.view = view;
  if (!use.map)
    return;
  use.walk = View{view.offset, node.trips, Numbers(node.trips.size())};
  for (auto [expr, stride] :
       llvm::zip_equal(use.map.getResults(), view.strides))
    addStrides(expr, stride, use.walk->strides);
  // A loop with one trip goes nowhere, so walks are equal whatever its stride.
  for (auto [trips, stride] : llvm::zip_equal(node.trips, use.walk->strides))
    stride = trips == 1 ? 0 : stride;
  use.covers = use.walk->covers(storages[storage].count);
}

bool Schedule::accepts(const Use &use, StorageId storage,
                       const View &view) const {
  auto old = cast<MemRefType>(use.operand->get().getType());
  MemRefType type = view.getType(storages[storage].root);
  if (type.getElementType() != old.getElementType() ||
      type.getMemorySpace() != old.getMemorySpace())
    return false;
  // Other ops may need the layout or the alignment that they have.
  return isa<linalg::LinalgOp, memref::CopyOp, memref::LoadOp, memref::StoreOp,
             affine::AffineLoadOp, affine::AffineStoreOp>(
      use.operand->getOwner());
}

void Schedule::addLoad(Bytes bytes, Position begin, Position end) {
  if (begin > end)
    return addLoad(-bytes, end, begin);
  for (Position at = begin; at < end; ++at)
    live[at] += bytes;
}

/// Exchanges the nodes of `edit` with those in the list, so that a second call
/// undoes it. Returns the first and last positions whose load may have changed.
std::pair<Position, Position> Schedule::swapIn(Edit &edit) {
  using Life = std::pair<Position, Position>;
  auto getLife = [&](StorageId id) {
    const Storage &storage = storages[id];
    return storage.positions.empty()
               ? Life()
               : Life(storage.getFirst(), storage.getLast() + 1);
  };
  llvm::SmallDenseMap<StorageId, Life, 16> before;
  Position first = size(), last = 0;
  for (auto &[at, node] : edit) {
    first = std::min(first, at);
    last = std::max(last, at);
    std::swap(node, nodes[at]);
    for (const Use &use : node ? ArrayRef(node->uses) : ArrayRef<Use>()) {
      auto &positions = storages[use.storage].positions;
      before.try_emplace(use.storage, getLife(use.storage));
      positions.erase(llvm::lower_bound(positions, at));
    }
    for (const Use &use :
         nodes[at] ? ArrayRef(nodes[at]->uses) : ArrayRef<Use>()) {
      auto &positions = storages[use.storage].positions;
      before.try_emplace(use.storage, getLife(use.storage));
      positions.insert(llvm::upper_bound(positions, at), at);
    }
  }
  for (auto [id, old] : before) {
    Life life = getLife(id);
    if (life == old || storages[id].size == 0)
      continue;
    // An empty life can be anywhere, so put it where the other starts.
    old = old == Life() ? Life(life.first, life.first) : old;
    life = life == Life() ? Life(old.first, old.first) : life;
    addLoad(storages[id].size, life.first, old.first);
    addLoad(storages[id].size, old.second, life.second);
    // Where a life now ends or used to, reuse in place may change as well.
    if (life.first != old.first) {
      first = std::min({first, life.first, old.first});
      last = std::max({last, life.first, old.first});
    }
    if (life.second != old.second) {
      first = std::min(
          first, std::max<Position>(std::min(life.second, old.second), 1) - 1);
      last = std::max(last, std::max(life.second, old.second) - 1);
    }
  }
  return {first, last};
}

bool Schedule::tryEdit(Edit edit, bool mustLower) {
  auto [first, last] = swapIn(edit);
  // The squares favour an even load, which leaves more room for the next edit.
  auto rate = [&, first = first, last = last] {
    std::pair<Bytes, double> score;
    for (Position at = first; at <= last; ++at) {
      Bytes load = getLoad(at);
      score.first = std::max(score.first, load);
      score.second += static_cast<double>(load) * static_cast<double>(load);
    }
    return score;
  };
  auto after = rate();
  swapIn(edit);
  auto before = rate();
  if (mustLower ? after.first >= before.first : after >= before)
    return false;
  swapIn(edit);
  return true;
}

Value Schedule::createView(StorageId storage, const View &view,
                           Location location, MemRefType type) {
  Value root = storages[storage].root;
  auto builder = OpBuilder::atBlockBegin(&block);
  if (root.getParentBlock() == &block)
    builder.setInsertionPointAfterValue(root);
  Value result = shrink::createView(builder, location, root, view, type);
  if (result != root)
    floating.insert(result.getDefiningOp());
  return result;
}

void Schedule::updateOperands(Position at) {
  for (const Use &use : nodes[at]->uses) {
    Value old = use.operand->get();
    if (!use.view)
      continue;
    bool isSameView = View::of(old.getType()) == use.view;
    if (!isSameView || getStorage(old) != use.storage)
      use.operand->set(
          createView(use.storage, *use.view, old.getLoc(),
                     isSameView ? cast<MemRefType>(old.getType()) : nullptr));
  }
}

void Schedule::updateOrder(Position first, Position last) {
  Position next = last + 1;
  while (!nodes[next])
    ++next;
  for (Position at = first; at <= last; ++at)
    if (nodes[at])
      nodes[at]->op->moveBefore(nodes[next]->op);
}

void Schedule::updateNode(Position at, Operation *op) {
  force({{at, describe(op)}});
}

void Schedule::erase(Position at) {
  Operation *op = nodes[at]->op;
  force({{at, nullptr}});
  op->erase();
}

StorageId Schedule::allocate(StorageId id, std::optional<int64_t> count) {
  Storage copy = storages[id];
  Operation *alloc =
      OpBuilder::atBlockBegin(&block).clone(*copy.root.getDefiningOp());
  floating.insert(alloc);
  copy.root = alloc->getResult(0);
  if (count) {
    copy.root.setType(View{0, {*count}, {1}}.getType(copy.root));
    copy.count = *count;
  }
  copy.kind = Storage::Kind::Local;
  copy.size = copy.count * copy.elementSize;
  copy.positions.clear();
  storages.push_back(copy);
  return ids[copy.root] = storages.size() - 1;
}

/// Stands for all storages outside.
constexpr StorageId kOutside = std::numeric_limits<int>::max();

StorageId Hazards::getClass(const Use &use) const {
  return schedule.get(use.storage).kind == Storage::Kind::Outside ? kOutside
                                                                  : use.storage;
}

void Hazards::add(const Node &node) {
  for (const Use &use : node.uses)
    (use.writes ? written : read).insert(getClass(use));
  if (node.hasEffects)
    written.insert(kOutside);
  if (node.op->getNumResults() > 0)
    ops.insert(node.op);
  producers.insert_range(node.producers);
}

bool Hazards::conflictsWith(const Node &node) const {
  auto clashes = [&](StorageId id, bool writes) {
    return written.contains(id) || (writes && read.contains(id));
  };
  return (node.hasEffects && clashes(kOutside, true)) ||
         producers.contains(node.op) ||
         llvm::any_of(node.producers,
                      [&](Operation *op) { return ops.contains(op); }) ||
         llvm::any_of(node.uses, [&](const Use &use) {
           return clashes(getClass(use), use.writes);
         });
}
