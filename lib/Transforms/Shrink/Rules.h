//===- Rules.h - The ways to lower the peak ---------------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_SHRINK_RULES_H
#define IDEALLOC_LIB_TRANSFORMS_SHRINK_RULES_H

#include "Schedule.h"

namespace idealloc::shrink {

/// One change to the program.
struct Step {
  enum class Kind : uint8_t {
    Fill,
    Drop,
    ReadThrough,
    WriteInPlace,
    Fuse,
    Reorder,
    ShareBorders,
    Stream
  };

  Kind kind;
  mlir::Location location;
  /// The bytes of buffers that it did away with, or moved off a peak.
  Bytes bytes = 0;
  /// For `Stream`: how many ops run in how many strips.
  size_t numOps = 0;
  int64_t numStrips = 0;
};

/// What all rules share while they work on one block.
struct Context {
  /// Says whether `storage` is live at a load that is to be lowered.
  bool isHot(StorageId storage) const {
    const Storage &own = schedule.get(storage);
    return own.size > 0 &&
           schedule.isOver(limit, own.getFirst(), own.getLast());
  }

  Schedule &schedule;
  std::vector<Step> &steps;
  /// How much more arithmetic the function may still be given.
  double &spareArithmetic;
  /// Loads up to this are left alone.
  Bytes limit = 0;
};

/// Gives each life of a buffer an allocation of its own.
void splitLives(Schedule &schedule);
/// Fills what was copied from a fill, and drops ops whose results nothing
/// reads.
void dropWaste(Context &context);

// Each of these goes over the block once, and says whether it changed anything.

/// Has the readers of a copy, transpose or broadcast read its source. It does
/// so away from the peak only with `alsoIfFast`, and if they then run no
/// slower.
bool readThrough(Context &context, bool alsoIfFast = false);
/// Has the writers of what is only copied or transposed write its destination.
bool writeInPlace(Context &context);
/// Computes an elementwise result where it is read.
bool fuse(Context &context);
/// Makes a buffer after a peak that it is idle at, or finishes with it before.
bool reorder(Context &context);

/// Lets the rows of a pad that is mostly border overlap in it.
bool shareBorders(Context &context);

/// Narrows each fill whose middle is overwritten to the border. It ends the
/// work on the schedule, as does `stream`.
void fillBordersOnly(Schedule &schedule);

/// Runs chains of ops in strips, so that the peak is as low as can be found,
/// but no lower than the limit. Returns that peak.
Bytes stream(Context &context);

} // namespace idealloc::shrink

#endif // IDEALLOC_LIB_TRANSFORMS_SHRINK_RULES_H
