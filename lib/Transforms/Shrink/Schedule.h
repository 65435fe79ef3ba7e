//===- Schedule.h - The ops of a block, and the load at each ----*- C++ -*-===//
//
// This is the one model that all ways to lower the peak work on. A block is a
// list of nodes, each an op with the views that it reads and writes. The load
// at a node is what the planner will find live there. A rule states its change
// as an edit of this list, and rewrites the IR only if the edit does no harm.
//
// Allocations of static size and pure ops on them have no place in the list.
// They float to the top of the block while it is worked on, so any order of the
// nodes that keeps their dependences is valid IR.
//
//===----------------------------------------------------------------------===//

#ifndef IDEALLOC_LIB_TRANSFORMS_SHRINK_SCHEDULE_H
#define IDEALLOC_LIB_TRANSFORMS_SHRINK_SCHEDULE_H

#include "Views.h"
#include "idealloc/Analysis/Lifetimes.h"

#include <deque>

namespace idealloc::shrink {

using Position = unsigned;
using StorageId = unsigned;

/// A memref that is not a view of another.
struct Storage {
  enum class Kind : uint8_t {
    /// Allocated in the block, with all its uses known. It can be replaced.
    Local,
    /// Likewise, but returned. So it stays, and takes no room in the arena.
    Result,
    Constant,
    /// It may alias any other of this kind.
    Outside,
  };

  bool isLocal() const { return kind == Kind::Local; }
  bool isKnown() const { return kind == Kind::Local || kind == Kind::Result; }
  Position getFirst() const { return positions.front(); }
  Position getLast() const { return positions.back(); }

  mlir::Value root;
  Kind kind = Kind::Outside;
  /// What it adds to the load.
  Bytes size = 0;
  /// Its number of elements, or 0 if new views of it cannot be made.
  int64_t count = 0;
  Bytes elementSize = 0;
  /// One for each use, in increasing order.
  llvm::SmallVector<Position, 4> positions;
};

struct Use {
  /// Says whether the op sets every element and reads none.
  bool overwrites() const { return covers && writes && !reads; }
  /// Says whether the op touches each element in exactly one iteration.
  bool isOneToOne() const { return covers && !walk->hasRepeats(); }

  StorageId storage = 0;
  mlir::OpOperand *operand = nullptr;
  bool reads = true, writes = true;
  /// The operand within its storage, if that is static.
  std::optional<View> view = std::nullopt;
  /// From the loops of the node to the indices of the operand, if it is linear.
  mlir::AffineMap map = {};
  /// The two together: a view with one dimension for each loop.
  std::optional<View> walk = std::nullopt;
  bool covers = false;
};

struct Node {
  mlir::Operation *op = nullptr;
  llvm::SmallVector<Use, 3> uses;
  /// The nodes whose results it needs.
  llvm::SmallVector<mlir::Operation *, 0> producers;
  /// It may do anything to the memory outside, or something that can be seen.
  bool hasEffects = false;
  /// The peak of the buffers inside it.
  Bytes innerLoad = 0;

  /// Set if the op is a nest of loops with static `trips` that can be tiled.
  bool isNest = false;
  Numbers trips;
  llvm::SmallVector<bool, 6> isParallel;
  /// Ops in the body that do arithmetic.
  int64_t arithmetic = 0;
  /// Each element of its second use becomes one of its first.
  bool isMove = false;
  /// If set, each element of its one use becomes this scalar.
  mlir::Value fillValue;
};

/// Puts a node, or none, at each of some positions.
using Edit = llvm::SmallVector<std::pair<Position, const Node *>, 4>;

/// Returns the peak of what an op with regions, or a call, holds inside.
using InnerLoadFn = llvm::function_ref<Bytes(mlir::Operation *)>;

class Schedule {
public:
  Schedule(mlir::Block &block, mlir::SymbolTableCollection &symbols,
           InnerLoadFn getInnerLoad);

  /// Moves the floating allocations and views to their first users, drops the
  /// unused ones, and frees the buffers again if the block did so.
  void finish();

  Position size() const { return nodes.size(); }
  /// Null where a node has been removed.
  const Node *operator[](Position at) const { return nodes[at]; }
  const Storage &get(StorageId id) const { return storages[id]; }
  StorageId getNumStorages() const { return storages.size(); }

  /// Returns the bytes of all storages that are live at `at`.
  Bytes getLive(Position at) const { return live[at]; }
  /// Returns what the planner needs at `at`.
  Bytes getLoad(Position at) const;
  Bytes getPeak() const;
  /// Says whether the load is over `limit` anywhere from `first` to `last`.
  bool isOver(Bytes limit, Position first, Position last) const;
  /// Returns the output that the planner could write over an input of `node`,
  /// and each such input, if the one were born and the other died there.
  void forEachInPlace(
      const Node &node,
      llvm::function_ref<void(StorageId output, StorageId input)> visit) const;
  /// Says whether a node from `first` to `last` may write to `storage`.
  bool isWritten(StorageId storage, Position first, Position last) const;

  /// Returns a node for `op`, which is in the block.
  const Node *describe(mlir::Operation *op);
  /// Returns a copy of `node` to edit. Call `setView` for the uses that change.
  Node &copy(const Node &node) { return pool.emplace_back(node); }
  void setView(const Node &node, Use &use, StorageId storage,
               const View &view) const;
  /// Says whether the op of `use` would take `view` as its operand.
  bool accepts(const Use &use, StorageId storage, const View &view) const;

  /// Makes the edit, in the model only, if it raises no peak and leaves the
  /// load no higher on the whole. If `mustLower`, it must lower the peak that
  /// it touches.
  bool tryEdit(Edit edit, bool mustLower = false);
  /// Makes the edit in the model.
  void force(Edit edit) { swapIn(edit); }

  /// Gives the op at `at` the operands that its node says.
  void updateOperands(Position at);
  /// Puts the ops from `first` to `last` in the order of their nodes.
  void updateOrder(Position first, Position last);
  /// Describes `op` anew, as the node at `at`.
  void updateNode(Position at, mlir::Operation *op);
  /// Erases the op at `at`, and its node.
  void erase(Position at);
  /// Creates a floating allocation like that of `storage`, but flat with
  /// `count` elements if that is given.
  StorageId allocate(StorageId storage,
                     std::optional<int64_t> count = std::nullopt);
  /// Creates a floating view.
  mlir::Value createView(StorageId storage, const View &view,
                         mlir::Location location, mlir::MemRefType type = {});
  /// Says whether the block frees its buffers itself.
  bool freesBuffers() const { return hadFrees; }

private:
  std::pair<Position, Position> swapIn(Edit &edit);
  void addLoad(Bytes bytes, Position begin, Position end);

  // These are in Describe.cpp.
  void floatPureOps();
  StorageId getStorage(mlir::Value memref);
  Storage classify(mlir::Value root);
  void addUses(Node &node, mlir::Operation *inner);
  void addLoops(Node &node);

  mlir::Block &block;
  mlir::SymbolTableCollection &symbols;
  InnerLoadFn getInnerLoad;
  std::deque<Node> pool;
  std::vector<const Node *> nodes;
  std::deque<Storage> storages;
  std::vector<Bytes> live;
  llvm::DenseMap<mlir::Value, StorageId> ids;
  llvm::DenseSet<mlir::Operation *> floating;
  bool hadFrees = false;
};

/// What some nodes do, to tell whether another can be moved past them.
class Hazards {
public:
  explicit Hazards(const Schedule &schedule) : schedule(schedule) {}

  void add(const Node &node);
  bool conflictsWith(const Node &node) const;

private:
  /// Returns one number for all storages that may alias.
  StorageId getClass(const Use &use) const;

  const Schedule &schedule;
  llvm::SmallDenseSet<StorageId, 32> read, written;
  llvm::SmallPtrSet<mlir::Operation *, 8> ops, producers;
};

} // namespace idealloc::shrink

#endif // IDEALLOC_LIB_TRANSFORMS_SHRINK_SCHEDULE_H
