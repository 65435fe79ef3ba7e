//===- CsvWriter.cpp - Writes a table of buffers --------------------------===//

#include "CsvContents.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <charconv>

using namespace idealloc;
using namespace idealloc::csv;
using namespace llvm;

/// About twice as fast as the stream's own formatting.
static void writeNumber(raw_ostream &os, int64_t value) {
  std::array<char, 24> digits{};
  char *end =
      std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr;
  os << StringRef(digits.data(), end - digits.data());
}

static void writeGaps(raw_ostream &os, ArrayRef<Gap> gaps, bool isInclusive) {
  std::string text;
  raw_string_ostream stream(text);
  ListSeparator space(" ");
  for (const Gap &gap : gaps) {
    stream << space << gap.lower << '-' << gap.upper - isInclusive;
    if (gap.to > 0)
      stream << '@' << gap.from << ':' << gap.to;
  }
  writeCell(os, text);
}

void BufferTable::write(raw_ostream &os, std::optional<ArrayRef<Bytes>> offsets,
                        std::optional<Convention> convention) const {
  const Header &header = contents->header;
  bool isInclusive =
      convention ? convention == Convention::In : contents->isInclusive;
  std::vector<Role> roles = header.roles;
  std::vector<std::string> names = header.names;
  if (!isInclusive)
    names[header.find(Role::Upper)] = "upper";
  if (offsets && !header.has(Role::Offset)) {
    roles.push_back(Role::Offset);
    names.emplace_back("offset");
  }
  interleave(names, os, [&](StringRef name) { writeCell(os, name); }, ",");
  os << '\n';

  RowScanner scanner(contents->text, header.delimiter);
  for (auto [row, buffer] : enumerate(contents->problem.buffers)) {
    size_t position = contents->rowStarts[row];
    scanner.scan(position);
    scanner.cells.resize(roles.size());
    for (auto [column, role] : enumerate(roles)) {
      switch (role) {
      case Role::Lower:
        writeNumber(os, buffer.lower);
        break;
      case Role::Upper:
        writeNumber(os, buffer.upper - isInclusive);
        break;
      case Role::Size:
        writeNumber(os, buffer.size);
        break;
      case Role::Alignment:
        writeNumber(os, buffer.alignment);
        break;
      case Role::Offset:
        if (std::optional<Bytes> offset =
                offsets ? (*offsets)[row] : buffer.pin)
          writeNumber(os, *offset);
        break;
      case Role::Gaps:
        if (auto found = contents->gaps.find(row);
            found != contents->gaps.end())
          writeGaps(os, found->second, isInclusive);
        break;
      case Role::Id:
      case Role::Hint:
      case Role::Other:
        writeCell(os, unescapeFormula(scanner.cells[column]));
        break;
      }
      os << (column + 1 < roles.size() ? ',' : '\n');
    }
  }
}

void idealloc::writeCsv(raw_ostream &os, const Problem &problem,
                        ArrayRef<std::string> ids) {
  bool hasPins = any_of(problem.buffers, [](const Buffer &buffer) {
    return buffer.pin.has_value();
  });
  os << "id,lower,upper,size,alignment" << (hasPins ? ",offset\n" : "\n");
  for (auto [id, buffer] : zip_equal(ids, problem.buffers)) {
    writeCell(os, id);
    os << ',' << buffer.lower << ',' << buffer.upper << ',' << buffer.size
       << ',' << buffer.alignment << (hasPins ? "," : "");
    if (buffer.pin)
      os << *buffer.pin;
    os << '\n';
  }
}
