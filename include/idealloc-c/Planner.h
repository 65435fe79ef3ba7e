//===- Planner.h - The planner on plain arrays ----------------------------===//

#ifndef IDEALLOC_C_PLANNER_H
#define IDEALLOC_C_PLANNER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// NOLINTBEGIN(modernize-use-using, performance-enum-size): this is C.

/// The options of one or more runs. They are set by name so that new ones can
/// be added with no change to this interface.
typedef struct IdeallocOptions IdeallocOptions;

/// A plan, or the reason why there is none.
typedef struct IdeallocResult IdeallocResult;

typedef enum IdeallocStatus {
  IdeallocStatusOptimal = 0,
  IdeallocStatusBestFound = 1,
  IdeallocStatusDoesNotFit = 2,
  IdeallocStatusNotFound = 3,
  /// The input was bad. There are no offsets.
  IdeallocStatusError = 4
} IdeallocStatus;

/// During [lower, upper), `buffer` uses only its bytes [from, to), and others
/// may use the rest.
typedef struct IdeallocGap {
  size_t buffer;
  int64_t lower, upper, from, to;
} IdeallocGap;

// NOLINTEND(modernize-use-using, performance-enum-size)

IdeallocOptions *ideallocOptionsCreate(void);
void ideallocOptionsDestroy(IdeallocOptions *options);

/// Sets `algorithm`, `effort`, `seed`, `time-limit`, `iterations`,
/// `max-fragmentation`, `start-address`, `bank-size`, `capacity` or `threads`,
/// spelled as for `idealloc plan`. Returns false for a bad name or value, and
/// changes no option. Plans made with these options then fail with the cause,
/// until the next call that succeeds.
bool ideallocOptionsSet(IdeallocOptions *options, const char *name,
                        const char *value);

/// Plans `count` buffers that are live during [lower, upper), and writes their
/// `offsets` unless the input is bad. `alignments`, `pins` and `options` may be
/// null; a negative pin leaves its buffer free. Never returns null.
IdeallocResult *ideallocPlan(size_t count, const int64_t *lowers,
                             const int64_t *uppers, const int64_t *sizes,
                             const int64_t *alignments, const int64_t *pins,
                             const IdeallocOptions *options, int64_t *offsets);

/// Like `ideallocPlan`. `gaps` are in order of buffer and then of time. `apart`
/// is null, or has a number for each buffer: two with the same one, unless it
/// is negative, share no bank of `bank-size` bytes while both are live.
IdeallocResult *ideallocPlanWithConstraints(
    size_t count, const int64_t *lowers, const int64_t *uppers,
    const int64_t *sizes, const int64_t *alignments, const int64_t *pins,
    const int64_t *apart, size_t numGaps, const IdeallocGap *gaps,
    const IdeallocOptions *options, int64_t *offsets);

/// Chooses a memory for each buffer, so that much of the `traffic`, the bytes
/// accessed in each, is in fast ones. There are `numCapacities` fast memories,
/// fastest first, and one more with the option `capacity`. A number in `tiers`
/// that is not negative fixes a buffer's memory; on return each has one. The
/// result is that of the first memory that does not fit, or else of the last.
IdeallocResult *ideallocPlanTiers(size_t count, const int64_t *lowers,
                                  const int64_t *uppers, const int64_t *sizes,
                                  const int64_t *alignments,
                                  const double *traffic, size_t numCapacities,
                                  const int64_t *capacities,
                                  const IdeallocOptions *options,
                                  int64_t *tiers, int64_t *offsets);

void ideallocResultDestroy(IdeallocResult *result);
IdeallocStatus ideallocResultGetStatus(const IdeallocResult *result);
int64_t ideallocResultGetMakespan(const IdeallocResult *result);
int64_t ideallocResultGetLowerBound(const IdeallocResult *result);
/// Describes the status or the error. The text lives as long as `result`.
const char *ideallocResultGetMessage(const IdeallocResult *result);

#ifdef __cplusplus
}
#endif

#endif // IDEALLOC_C_PLANNER_H
