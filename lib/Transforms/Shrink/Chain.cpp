//===- Chain.cpp - Ops that run together, strip by strip ------------------===//

#include "Chain.h"

#include "mlir/Dialect/Linalg/IR/Linalg.h"

#include <numeric>

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

/// These bound the work for one chain, and so keep the whole linear.
constexpr size_t kMaxMembers = 128, kMaxSpan = 384;
/// Rates that need more than this to be whole numbers leave too few strips.
constexpr int64_t kMaxRate = 1 << 20;

/// The iterations that meet in one element must keep their order. So a
/// reduction can be the axis only if no other one is outside it.
static bool canCut(const Schedule &schedule, const Node &node, unsigned axis) {
  if (!node.isNest ||
      (!node.isParallel[axis] && !isa<linalg::LinalgOp>(node.op)))
    return false;
  return llvm::all_of(node.uses, [&](const Use &use) {
    // Memory outside may alias what other members read.
    if (!use.writes || !schedule.get(use.storage).isKnown())
      return !use.writes;
    if (use.map.isFunctionOfDim(axis))
      return node.isParallel[axis];
    return llvm::all_of(llvm::seq(axis), [&](unsigned outer) {
      return node.trips[outer] == 1 || use.map.isFunctionOfDim(outer);
    });
  });
}

std::optional<Chain> Chain::start(const Schedule &schedule, Position at,
                                  unsigned axis) {
  Chain chain(schedule);
  chain.members.push_back({at, axis});
  if (!canCut(schedule, *schedule[at], axis) || !chain.analyze())
    return std::nullopt;
  return chain;
}

const Member *Chain::find(Position at) const {
  const Member *found = llvm::partition_point(
      members, [&](const Member &member) { return member.at < at; });
  return found != members.end() && found->at == at ? found : nullptr;
}

/// Returns the least period in which `axis` of `walk` moves along the columns:
/// that of the next larger dimension of the view.
static int64_t getPeriod(const Use &use, unsigned axis, int64_t count) {
  int64_t reach = use.walk->strides[axis] * (use.walk->sizes[axis] - 1),
          period = count;
  for (auto [size, stride] :
       llvm::zip_equal(use.view->sizes, use.view->strides))
    if (size > 1 && stride > reach && stride < period && count % stride == 0)
      period = stride;
  return period;
}

/// Returns the loop of `node` whose `walk` best follows another op's `trips`
/// steps over the same storage. That is the one that gets furthest in steps
/// that do not leap past them all. A window's loop is the second choice to a
/// parallel one.
static std::optional<unsigned> findAxis(const Schedule &schedule,
                                        const Node &node, const View &walk,
                                        int64_t step, int64_t trips) {
  std::optional<unsigned> best;
  std::pair<bool, int64_t> bestRank;
  for (auto [loop, stride] : llvm::enumerate(walk.strides)) {
    int64_t reach = stride * node.trips[loop];
    std::pair rank(node.isParallel[loop] &&
                       (stride >= step || 2 * reach >= step * trips),
                   reach);
    if (stride > 0 && stride < step * trips && rank > bestRank &&
        canCut(schedule, node, loop)) {
      best = loop;
      bestRank = rank;
    }
  }
  return best;
}

/// Adds the node at `at`, with the axis and the rate that match those of a
/// member with which it shares a storage.
bool Chain::join(Position at) {
  const Node &node = *(*schedule)[at];
  for (const Use &use : node.uses) {
    const Storage &storage = schedule->get(use.storage);
    if (!use.walk || !storage.isKnown())
      continue;
    for (Position other : storage.positions) {
      const Member *member = find(other);
      for (const Use &known :
           member ? ArrayRef((*schedule)[other]->uses) : ArrayRef<Use>()) {
        if (known.storage != use.storage || !known.walk)
          continue;
        int64_t step = known.walk->strides[member->axis];
        if (std::optional<unsigned> axis =
                findAxis(*schedule, node, *use.walk, step,
                         known.walk->sizes[member->axis]))
          return insert(at, *axis, use.walk->strides[*axis],
                        step * member->rate);
      }
    }
  }
  return false;
}

/// Adds a member that moves by `step` in each iteration, and must move by
/// `advance` in each trip. If that is no whole number of iterations, all strips
/// get thicker.
bool Chain::insert(Position at, unsigned axis, int64_t step, int64_t advance) {
  int64_t common = std::gcd(advance, step), factor = step / common;
  for (Member &member : members) {
    if (member.rate > kMaxRate / factor)
      return false;
    member.rate *= factor;
  }
  members.insert(
      llvm::partition_point(
          members, [&](const Member &member) { return member.at < at; }),
      {at, axis, advance / common});
  return members.size() <= kMaxMembers && advance / common <= kMaxRate &&
         getLast() - getFirst() <= kMaxSpan;
}

/// Sorts the other nodes into `before` and `after`. One that depends on a
/// member, and that a member depends on, must join.
bool Chain::close() {
  SmallVector<bool> isNeeded(getLast() - getFirst() + 1);
  Hazards later(*schedule);
  for (Position at : llvm::reverse(llvm::seq_inclusive(getFirst(), getLast())))
    if (const Node *node = (*schedule)[at];
        node && (find(at) || later.conflictsWith(*node))) {
      later.add(*node);
      isNeeded[at - getFirst()] = true;
    }
  before.clear();
  after.clear();
  Hazards earlier(*schedule);
  for (Position at : llvm::seq_inclusive(getFirst(), getLast())) {
    const Node *node = (*schedule)[at];
    if (!node)
      continue;
    if (!isNeeded[at - getFirst()])
      after.push_back(at);
    else if (!find(at) && !earlier.conflictsWith(*node))
      before.push_back(at);
    else if (find(at) || join(at))
      earlier.add(*node);
    else
      return false;
  }
  return true;
}

std::optional<Chain> Chain::extend(StorageId storage) const {
  Chain longer(*schedule);
  longer.members = members;
  for (Position at : schedule->get(storage).positions)
    if (!longer.find(at) && !longer.join(at))
      return std::nullopt;
  if (!longer.analyze())
    return std::nullopt;
  return longer;
}

/// Finds the least period in which all bands of `track` move in step.
bool Chain::findPeriod(Track &track) const {
  Numbers periods;
  int64_t advance = 0, count = schedule->get(track.storage).count;
  for (Band &band : track.bands) {
    const Member &member = members[band.member];
    if (!band.use->walk)
      return false;
    band.step = band.use->walk->strides[member.axis];
    if (band.step == 0 || (advance != 0 && advance != band.step * member.rate))
      return false;
    advance = band.step * member.rate;
    periods.push_back(getPeriod(*band.use, member.axis, count));
  }
  llvm::sort(periods);
  periods.erase(llvm::unique(periods), periods.end());
  const int64_t *period = llvm::find_if(periods, [&](int64_t period) {
    return llvm::all_of(track.bands, [&](Band &band) {
      // The view decides which strides are rows. The walk may touch fewer
      // columns.
      std::optional<Columns> columns = getColumns(*band.use->walk, period);
      if (!columns || !getColumns(*band.use->view, period) ||
          band.step % period == 0)
        return false;
      band.first = columns->first;
      band.width =
          columns->width -
          band.step * (band.use->walk->sizes[members[band.member].axis] - 1);
      return true;
    });
  });
  if (period == periods.end())
    return false;
  track.period = *period;
  track.advance = advance;
  return true;
}

bool Chain::findTracks() {
  llvm::SmallDenseMap<StorageId, size_t, 32> numbers;
  tracks.clear();
  for (auto [index, member] : llvm::enumerate(members)) {
    for (const Use &use : (*schedule)[member.at]->uses) {
      if (!schedule->get(use.storage).isKnown())
        continue;
      auto [entry, isNew] = numbers.try_emplace(use.storage, tracks.size());
      if (isNew)
        tracks.push_back({use.storage, {}});
      tracks[entry->second].bands.push_back({index, &use});
    }
  }
  // Without columns, only one member may have a storage that is written.
  return llvm::all_of(tracks, [&](Track &track) {
    return findPeriod(track) ||
           track.bands.front().member == track.bands.back().member ||
           llvm::none_of(track.bands,
                         [](const Band &band) { return band.use->writes; });
  });
}

/// After trip t, an earlier band has left all columns before its rear in trip t
/// + 1, and a later one has touched none from its front in trip t + 1 on. Both
/// move by the same distance, so it is enough that the front is not past the
/// rear.
void Chain::findLeads() {
  struct Edge {
    const Band *earlier, *later;
  };
  SmallVector<Edge, 32> edges;
  for (const Track &track : tracks)
    for (const Band &earlier : track.bands)
      for (const Band &later : track.bands)
        if (earlier.member < later.member &&
            (earlier.use->writes || later.use->writes))
          edges.push_back({&earlier, &later});
  llvm::stable_sort(edges, [](Edge a, Edge b) {
    return a.earlier->member > b.earlier->member;
  });

  // Backwards, each op runs as late as its successors allow.
  SmallVector<bool> hasSuccessor(members.size()), isRaised(members.size());
  for (Member &member : members)
    member.lead = 0;
  for (auto [earlier, later] : edges) {
    int64_t least = llvm::divideCeilSigned(
        later->getFront(members[later->member]) - earlier->first,
        earlier->step);
    int64_t &lead = members[earlier->member].lead;
    lead = std::exchange(hasSuccessor[earlier->member], true)
               ? std::max(lead, least)
               : least;
  }
  // One with none runs as early as it may, so that nothing waits for it.
  for (auto [earlier, later] : edges) {
    if (hasSuccessor[later->member])
      continue;
    int64_t most =
        llvm::divideFloorSigned(earlier->getRear(members[earlier->member]) -
                                    later->first - later->width + later->step,
                                later->step);
    int64_t &lead = members[later->member].lead;
    lead = std::exchange(isRaised[later->member], true) ? std::min(lead, most)
                                                        : most;
  }

  for (Track &track : tracks) {
    const Storage &storage = schedule->get(track.storage);
    if (track.period == 0 || !storage.isLocal() ||
        track.bands.size() != storage.positions.size())
      continue;
    int64_t front = std::numeric_limits<int64_t>::min();
    track.rear = std::numeric_limits<int64_t>::max();
    for (const Band &band : track.bands) {
      track.rear = std::min(track.rear, band.getRear(members[band.member]));
      front = std::max(front, band.getFront(members[band.member]));
    }
    track.overlap = front - track.rear;
    track.isWindow = track.getWidth(1) < track.period;
  }
}

/// The two may be one buffer if each use of the output comes, in the order of
/// the loop, after each use of the input in the same columns.
bool Chain::canWriteOver(const Track &output, const Track &input) const {
  const Storage &a = schedule->get(output.storage),
                &b = schedule->get(input.storage);
  if (a.count != b.count || output.period != input.period ||
      output.advance != input.advance ||
      View().getType(a.root) != View().getType(b.root))
    return false;
  for (const Band &write : output.bands) {
    for (const Band &read : input.bands) {
      bool isElementwise =
          write.member == read.member && write.use->walk == read.use->walk &&
          write.use->overwrites() && write.use->isOneToOne() &&
          !read.use->writes &&
          isa<linalg::LinalgOp>(write.use->operand->getOwner());
      if (!isElementwise && (read.member >= write.member ||
                             write.getFront(members[write.member]) >
                                 read.getRear(members[read.member])))
        return false;
    }
  }
  return true;
}

void Chain::findReuse() {
  reused.clear();
  // Says whether members are the only users on one side of the loop's middle.
  auto isAlone = [&](const Track &track, bool ofStart) {
    const Storage &storage = schedule->get(track.storage);
    return track.period != 0 && !track.isWindow && storage.isLocal() &&
           llvm::none_of(storage.positions, [&](Position at) {
             bool isEarly = at < getFirst() || llvm::binary_search(before, at);
             return !find(at) && isEarly == ofStart;
           });
  };
  SmallVector<const Track *> inputs;
  for (const Track &track : tracks)
    if (isAlone(track, /*ofStart=*/false) && !isAlone(track, /*ofStart=*/true))
      inputs.push_back(&track);
  for (const Track &output : tracks) {
    if (inputs.empty() || !isAlone(output, /*ofStart=*/true))
      continue;
    auto *input = llvm::find_if(inputs, [&](const Track *other) {
      return canWriteOver(output, *other);
    });
    if (input == inputs.end())
      continue;
    reused.emplace_back(output.storage, (*input)->storage);
    inputs.erase(input);
  }
}

/// Works out the loads in the new order: `before`, the loop, `after`.
void Chain::measure() {
  // The steps of the new order at which each storage is first and last used.
  llvm::SmallDenseMap<StorageId, std::pair<int, int>, 32> lives;
  int loop = before.size(), numSteps = loop + 1 + after.size();
  auto visit = [&](Position at, int step) {
    for (const Use &use : (*schedule)[at]->uses)
      if (schedule->get(use.storage).size > 0)
        lives.try_emplace(use.storage, step, step).first->second.second = step;
  };
  for (auto [step, at] : llvm::enumerate(before))
    visit(at, step);
  for (const Member &member : members)
    visit(member.at, loop);
  for (auto [step, at] : llvm::enumerate(after))
    visit(at, loop + 1 + step);
  for (const Track &track : tracks)
    if (track.isWindow)
      lives.find(track.storage)->second = {numSteps, numSteps - 1};

  SmallVector<Bytes> changes(numSteps + 1);
  changes[0] = schedule->getLive(getFirst());
  for (auto &[id, life] : lives) {
    const Storage &storage = schedule->get(id);
    changes[0] -= storage.getFirst() <= getFirst() ? storage.size : 0;
    life.first = storage.getFirst() < getFirst() ? -1 : life.first;
    life.second = storage.getLast() > getLast() ? numSteps : life.second;
    changes[std::max(life.first, 0)] += storage.size;
    changes[std::min(life.second + 1, numSteps)] -= storage.size;
  }
  std::partial_sum(changes.begin(), changes.end(), changes.begin());
  loopLoad = changes[loop];
  for (auto [output, input] : reused)
    loopLoad -= schedule->get(output).size;
  otherLoad = 0;
  for (int step : llvm::seq(numSteps)) {
    if (step == loop)
      continue;
    const Node &node =
        *(*schedule)[step < loop ? before[step] : after[step - loop - 1]];
    Bytes saved = 0;
    schedule->forEachInPlace(node, [&](StorageId output, StorageId input) {
      if (lives.lookup(output).first == step &&
          lives.lookup(input).second == step)
        saved = schedule->get(input).size;
    });
    otherLoad = std::max(otherLoad, changes[step] - saved + node.innerLoad);
  }
}

bool Chain::analyze() {
  if (!close() || !findTracks())
    return false;
  findLeads();
  findReuse();
  measure();
  return true;
}

/// A window with no overlap is live only from its first member to its last.
Bytes Chain::getLoad(int64_t thickness) const {
  SmallVector<Bytes, 32> changes(members.size() + 1);
  for (const Track &track : tracks) {
    if (!track.isWindow)
      continue;
    const Storage &storage = schedule->get(track.storage);
    Bytes size = storage.size / track.period * track.getWidth(thickness);
    changes[track.overlap > 0 ? 0 : track.bands.front().member] += size;
    changes[track.overlap > 0 ? members.size()
                              : track.bands.back().member + 1] -= size;
  }
  std::partial_sum(changes.begin(), changes.end(), changes.begin());
  return std::max(otherLoad, loopLoad + *llvm::max_element(changes));
}

int64_t Chain::getFirstTrip(int64_t thickness) const {
  int64_t first = std::numeric_limits<int64_t>::max();
  for (const Member &member : members)
    first = std::min(
        first, llvm::divideFloorSigned(-member.lead, member.rate * thickness));
  return first;
}

int64_t Chain::getNumTrips(int64_t thickness) const {
  int64_t end = std::numeric_limits<int64_t>::min();
  for (const Member &member : members)
    end = std::max(end,
                   llvm::divideCeilSigned(
                       (*schedule)[member.at]->trips[member.axis] - member.lead,
                       member.rate * thickness));
  return end - getFirstTrip(thickness);
}

int64_t Chain::getLeastThickness() const {
  constexpr int64_t kLeastInnerTrips = 16, kLeastStrips = 4;
  int64_t thickness = 1;
  for (const Member &member : members) {
    ArrayRef<int64_t> trips = (*schedule)[member.at]->trips;
    if (llvm::product_of(trips.drop_front(member.axis + 1)) == 1)
      thickness =
          std::max(thickness, std::min(kLeastInnerTrips,
                                       trips[member.axis] / kLeastStrips) /
                                  member.rate);
  }
  return thickness;
}
