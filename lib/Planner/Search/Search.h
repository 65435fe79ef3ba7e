//===- Search.h - Improves a packing part by part ---------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_SEARCH_SEARCH_H
#define IDEALLOC_LIB_PLANNER_SEARCH_SEARCH_H

#include "Planner/Support/Budget.h"
#include "Planner/Support/Random.h"

#include <memory>
#include <queue>

namespace idealloc::planner {

/// Splits an instance into independent parts and always works on the highest.
class Search {
public:
  enum class Methods : uint8_t { Exact, ExactAndRepair, All };

  /// Starts from the valid packing `start`.
  Search(const Instance &instance, Packing start, const Goal &goal,
         Methods methods, uint64_t seed, Budget &budget);
  ~Search();

  /// Runs one round on the highest part, while `goal` is not settled.
  void runRound(Goal &goal, Budget &budget);

  Bytes getHeight() const;
  Packing getPacking() const;

private:
  struct PartSearch;

  const Instance &instance;
  Methods methods;
  Random random;
  Packing packing;
  /// The height of the items that are in no part.
  Bytes restHeight;
  std::vector<std::unique_ptr<PartSearch>> parts;
  /// Heights and indices of the parts.
  std::priority_queue<std::pair<Bytes, size_t>> highest;
};

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_SEARCH_SEARCH_H
