//===- Attributes.h - The attributes that idealloc uses ---------*- C++ -*-===//

#ifndef IDEALLOC_ANALYSIS_ATTRIBUTES_H
#define IDEALLOC_ANALYSIS_ATTRIBUTES_H

#include "llvm/ADT/StringRef.h"

namespace idealloc {

/// On an allocation: the offset that it must have, as an integer.
inline constexpr llvm::StringLiteral kOffsetAttrName = "idealloc.offset";
/// On an allocation or a function: leave it out of the plan.
inline constexpr llvm::StringLiteral kSkipAttrName = "idealloc.skip";
/// On a function or one of its arguments: it keeps or frees what it is passed.
inline constexpr llvm::StringLiteral kEscapesAttrName = "idealloc.escapes";
/// On an op: its regions run one at a time, and have ended when the op does.
inline constexpr llvm::StringLiteral kSequentialAttrName =
    "idealloc.sequential";
/// On an allocation: a name. Two with one name share no bank while both live.
inline constexpr llvm::StringLiteral kApartAttrName = "idealloc.apart";
/// On an allocation: `tiers` leaves it in its memory space.
inline constexpr llvm::StringLiteral kKeepSpaceAttrName = "idealloc.keep_space";
/// Set on a public function: the positions of the arguments that were results.
inline constexpr llvm::StringLiteral kOutParamsAttrName = "idealloc.out_params";
/// Set on an entry point whose arguments have moved into its arena: an array
/// with one dictionary for each. Until the rewrite, their allocations have
/// these.
inline constexpr llvm::StringLiteral kIoAttrName = "idealloc.io";
/// Set on a shrunk module: the sizes before and after, and the steps taken.
inline constexpr llvm::StringLiteral kShrunkAttrName = "idealloc.shrunk";
/// Set on a planned function: an array with one dictionary for each arena.
inline constexpr llvm::StringLiteral kArenasAttrName = "idealloc.arenas";

} // namespace idealloc

#endif // IDEALLOC_ANALYSIS_ATTRIBUTES_H
