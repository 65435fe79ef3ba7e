//===- CsvContents.h - What a table holds once it is read -------*- C++ -*-===//

#ifndef IDEALLOC_LIB_REPORT_CSV_CSVCONTENTS_H
#define IDEALLOC_LIB_REPORT_CSV_CSVCONTENTS_H

#include "CsvSyntax.h"
#include "idealloc/Report/Csv.h"

#include <array>
#include <map>

namespace idealloc {
namespace csv {

enum class Role : uint8_t {
  Id,
  Lower,
  Upper,
  Size,
  Alignment,
  Offset,
  Hint,
  Gaps,
  Apart,
  Other
};

struct Header {
  static constexpr size_t kAbsent = -1;

  size_t find(Role role) const { return columns[static_cast<size_t>(role)]; }
  bool has(Role role) const { return find(role) != kAbsent; }

  /// Finds a column that has no role.
  size_t find(llvm::StringRef name) const;

  char delimiter = ',';
  /// Known names are trimmed and in lower case.
  std::vector<std::string> names;
  std::vector<Role> roles;
  std::array<size_t, static_cast<size_t>(Role::Other)> columns{};
  /// Where the first row starts.
  size_t end = 0;
};

/// Finds the header, below any title, and with it the delimiter.
llvm::Expected<Header> findHeader(llvm::StringRef text, llvm::StringRef name);

/// Returns the known column that the unknown `name` may be meant as, or
/// nothing.
llvm::StringRef findSimilarColumn(llvm::StringRef name);

} // namespace csv

/// Cells are not stored; a row is scanned again when it is needed.
struct BufferTable::Contents {
  /// Returns "name:line: column N (name): message" for the row at `position`.
  llvm::Error fail(size_t position, size_t column,
                   const llvm::Twine &message) const;
  std::string getId(size_t row) const;

  std::string name;
  std::string text;
  csv::Header header;
  bool isInclusive = false;
  std::vector<uint32_t> rowStarts;
  Problem problem;
  /// The columns to write in place of the input's, by name.
  std::map<std::string, std::vector<int64_t>> numbers;
};

} // namespace idealloc

#endif // IDEALLOC_LIB_REPORT_CSV_CSVCONTENTS_H
