//===- Chain.h - Ops that run together, strip by strip ----------*- C++ -*-===//
//
// Each op of a chain has one of its loops as its axis. In each trip of the new
// loop, it does the next `rate` iterations of that axis and all of its other
// loops, so each element is computed once, by the same ops in the same order.
//
// Seen as rows of some period, a buffer is then touched in a band of columns
// that moves right by the same distance in each trip, for all ops. An op may
// touch a column only once each earlier op that it depends on has left it
// behind. So the earlier op starts with a lead. A buffer that no other op uses
// needs to hold only the columns from the rearmost band to the foremost: its
// window.
//
//     trip t       |  conv reads   |
//                      | pad writes |
//                  |<--- window --->|  --> moves by `advance`
//
//===----------------------------------------------------------------------===//

#ifndef IDEALLOC_LIB_TRANSFORMS_SHRINK_CHAIN_H
#define IDEALLOC_LIB_TRANSFORMS_SHRINK_CHAIN_H

#include "Schedule.h"

namespace idealloc::shrink {

struct Member {
  Position at;
  unsigned axis;
  /// Iterations of the axis in one trip, at thickness 1.
  int64_t rate = 1;
  /// In trip t, it starts at iteration t * rate * thickness + lead, or does
  /// only the part of its strip that exists.
  int64_t lead = 0;
};

/// How one use by a member moves over the columns of its storage.
struct Band {
  /// Returns the first column of the first iteration of trip 0.
  int64_t getRear(const Member &own) const { return first + step * own.lead; }
  /// Returns the end of the columns of that iteration, less one step.
  int64_t getFront(const Member &own) const {
    return getRear(own) + width - step;
  }

  size_t member;
  const Use *use;
  /// Iteration i takes `width` columns from `first` + i * `step` on.
  int64_t first = 0, width = 0, step = 0;
};

/// A storage that members use.
struct Track {
  /// Returns the columns of its window.
  int64_t getWidth(int64_t thickness) const {
    return advance * thickness + overlap;
  }

  StorageId storage;
  /// In order of their members.
  llvm::SmallVector<Band, 4> bands;
  /// If 0, the bands do not move in step and have no columns.
  int64_t period = 0, advance = 0;
  /// No other node uses it, and it is only a window.
  bool isWindow = false;
  /// The window starts at this column in trip 0, and keeps `overlap` columns,
  /// if that is positive, for the next trip.
  int64_t rear = 0, overlap = 0;
};

class Chain {
public:
  /// Starts with the op at `at` alone. Fails if it cannot run in strips.
  static std::optional<Chain> start(const Schedule &schedule, Position at,
                                    unsigned axis);

  /// Returns the chain with all users of `storage`, and all ops that then lie
  /// on a path between two members. Fails if those cannot run in step.
  std::optional<Chain> extend(StorageId storage) const;

  /// Returns the highest load of the ops from the first member to the last.
  Bytes getLoad(int64_t thickness) const;
  int64_t getNumTrips(int64_t thickness) const;
  /// Returns the first trip in which some member has work.
  int64_t getFirstTrip(int64_t thickness) const;
  /// Thinner strips would cut an innermost loop too short to be fast.
  int64_t getLeastThickness() const;

  Position getFirst() const { return members.front().at; }
  Position getLast() const { return members.back().at; }

  const Schedule *schedule;
  /// In order of position.
  llvm::SmallVector<Member, 8> members;
  std::vector<Track> tracks;
  /// The other nodes in between, which go before the loop or after it.
  llvm::SmallVector<Position, 0> before, after;
  /// Outputs, each with an input that dies in the loop and that it is written
  /// over.
  llvm::SmallVector<std::pair<StorageId, StorageId>, 1> reused;

private:
  explicit Chain(const Schedule &schedule) : schedule(&schedule) {}

  const Member *find(Position at) const;
  bool join(Position at);
  bool insert(Position at, unsigned axis, int64_t step, int64_t advance);
  bool close();
  bool findTracks();
  bool findPeriod(Track &track) const;
  void findLeads();
  bool canWriteOver(const Track &output, const Track &input) const;
  void findReuse();
  void measure();
  bool analyze();

  /// The load of the loop without its windows, and the highest of the other
  /// nodes.
  Bytes loopLoad = 0, otherLoad = 0;
};

} // namespace idealloc::shrink

#endif // IDEALLOC_LIB_TRANSFORMS_SHRINK_CHAIN_H
