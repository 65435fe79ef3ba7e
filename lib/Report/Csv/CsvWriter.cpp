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

/// Writes the gaps of `row`, and takes them off the front of `rest`.
static void writeGaps(raw_ostream &os, ArrayRef<Gap> &rest, size_t row,
                      bool isInclusive) {
  std::string text;
  raw_string_ostream stream(text);
  ListSeparator space(" ");
  while (!rest.empty() && rest.front().buffer == row) {
    const Gap &gap = rest.consume_front();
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
  std::vector<const std::vector<int64_t> *> numbers(roles.size());
  for (const auto &[name, values] : contents->numbers) {
    if (size_t column = header.find(name); column != Header::kAbsent) {
      numbers[column] = &values;
    } else {
      roles.push_back(Role::Other);
      names.push_back(name);
      numbers.push_back(&values);
    }
  }
  interleave(names, os, [&](StringRef name) { writeCell(os, name); }, ",");
  os << '\n';

  ArrayRef<Gap> gaps = contents->problem.gaps;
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
        writeGaps(os, gaps, row, isInclusive);
        break;
      case Role::Id:
      case Role::Hint:
      case Role::Apart:
      case Role::Other:
        if (numbers[column])
          writeNumber(os, (*numbers[column])[row]);
        else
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
  std::vector<std::string> groups(problem.apart.empty() ? 0 : ids.size());
  for (auto [group, members] : enumerate(problem.apart))
    for (size_t member : members)
      groups[member] = std::to_string(group);
  ArrayRef<Gap> gaps = problem.gaps;
  os << "id,lower,upper,size,alignment" << (hasPins ? ",offset" : "")
     << (gaps.empty() ? "" : ",gaps") << (groups.empty() ? "\n" : ",apart\n");
  for (auto [row, id, buffer] : enumerate(ids, problem.buffers)) {
    writeCell(os, id);
    os << ',' << buffer.lower << ',' << buffer.upper << ',' << buffer.size
       << ',' << buffer.alignment << (hasPins ? "," : "");
    if (buffer.pin)
      os << *buffer.pin;
    if (!problem.gaps.empty())
      writeGaps(os << ',', gaps, row, /*isInclusive=*/false);
    if (!groups.empty())
      os << ',' << groups[row];
    os << '\n';
  }
}
