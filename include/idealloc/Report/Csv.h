//===- Csv.h - Buffers as a CSV table ---------------------------*- C++ -*-===//

#ifndef IDEALLOC_REPORT_CSV_H
#define IDEALLOC_REPORT_CSV_H

#include "idealloc/Planner/Problem.h"
#include "llvm/ADT/ArrayRef.h"

#include <functional>
#include <memory>

namespace idealloc {

/// The limits on one table. The number of lines includes a title and blank
/// lines.
inline constexpr size_t kMaxCsvLines = kMaxBuffers;
inline constexpr size_t kMaxCsvLineBytes = 1 << 20;
inline constexpr size_t kMaxCsvColumns = 1024;
inline constexpr uint64_t kMaxCsvBytes = uint64_t(1) << 32;

/// Which ends of a lifetime are part of it (section 5.4 of the paper).
enum class Convention : uint8_t {
  /// [lower, upper).
  InEx,
  /// [lower, upper]. A column spelled `end` is always read like this.
  In,
  /// (lower, upper), which has the same conflicts as `InEx`.
  Ex,
};

struct CsvOptions {
  /// If unset, `InEx`.
  std::optional<Convention> lifetimes = std::nullopt;
  /// A name that iconv knows. If empty, Unicode is detected, and any other text
  /// is read as Windows-1252 or ISO-8859-1 with a warning.
  std::string encoding = {};
  std::function<void(const llvm::Twine &)> onWarning = nullptr;
};

/// A table in MiniMalloc's format, with all of its columns.
class BufferTable {
public:
  /// Reads the file at `path`, or standard input if it is `-`. Errors name the
  /// line, the column and the cause. Pins are not checked against each other.
  static llvm::Expected<BufferTable> read(llvm::StringRef path,
                                          const CsvOptions &options = {});
  /// Likewise for `bytes`, which errors call `name`.
  static llvm::Expected<BufferTable> parse(std::string bytes,
                                           llvm::StringRef name,
                                           const CsvOptions &options = {});

  BufferTable(BufferTable &&) noexcept;
  BufferTable &operator=(BufferTable &&) noexcept;
  ~BufferTable();

  /// One buffer for each row, with a half-open lifetime. The bank size is not
  /// part of a table.
  Problem &getProblem();
  const Problem &getProblem() const;
  std::string getId(size_t row) const;

  /// Removes the pins from the problem and returns them. Fails if a row has
  /// none.
  llvm::Expected<std::vector<Bytes>> takeOffsets();

  /// Reads the whole numbers from 0 up in a column that is not part of the
  /// problem. An empty cell has none, and so has every row if the column is
  /// missing.
  llvm::Expected<std::vector<std::optional<int64_t>>>
  readNumbers(llvm::StringRef column) const;
  /// Has `write` put one of `numbers` in each row of such a column.
  void setNumbers(llvm::StringRef column, std::vector<int64_t> numbers);

  bool hasGaps() const;
  /// Returns the buffers with their gaps cut out.
  std::vector<Piece> getPieces() const;

  /// Rewrites a BufferError about the problem with the line, column and ids.
  llvm::Error locate(llvm::Error error) const;

  /// Writes the table as UTF-8 with commas. `offsets`, if given, go in the
  /// `offset` column; `convention`, if given, replaces that of the input.
  void write(llvm::raw_ostream &os,
             std::optional<llvm::ArrayRef<Bytes>> offsets,
             std::optional<Convention> convention = std::nullopt) const;

  struct Contents;

private:
  explicit BufferTable(std::unique_ptr<Contents> contents);

  std::unique_ptr<Contents> contents;
};

/// Writes `problem` as a table with one of the `ids` for each buffer.
void writeCsv(llvm::raw_ostream &os, const Problem &problem,
              llvm::ArrayRef<std::string> ids);

} // namespace idealloc

#endif // IDEALLOC_REPORT_CSV_H
