//===- BufferTable.cpp - Looks things up in a table -----------------------===//

#include "CsvContents.h"
#include "CsvNumber.h"
#include "TextInput.h"
#include "llvm/ADT/STLExtras.h"

using namespace idealloc;
using namespace idealloc::csv;
using namespace llvm;

Error BufferTable::Contents::fail(size_t position, size_t column,
                                  const Twine &message) const {
  std::string place;
  if (column != Header::kAbsent) {
    place = "column " + std::to_string(column + 1);
    if (column < header.names.size() && header.roles[column] != Role::Other)
      place += " (" + header.names[column] + ")";
    place += ": ";
  }
  return makeError(name, getLine(text, position), place + message);
}

std::string BufferTable::Contents::getId(size_t row) const {
  RowScanner scanner(text, header.delimiter);
  size_t position = rowStarts[row], column = header.find(Role::Id);
  scanner.scan(position);
  return column < scanner.cells.size()
             ? unescapeFormula(scanner.cells[column]).str()
             : "";
}

BufferTable::BufferTable(std::unique_ptr<Contents> contents)
    : contents(std::move(contents)) {}
BufferTable::BufferTable(BufferTable &&) noexcept = default;
BufferTable &BufferTable::operator=(BufferTable &&) noexcept = default;
BufferTable::~BufferTable() = default;

Problem &BufferTable::getProblem() { return contents->problem; }
const Problem &BufferTable::getProblem() const { return contents->problem; }
std::string BufferTable::getId(size_t row) const {
  return contents->getId(row);
}
bool BufferTable::hasGaps() const { return !contents->problem.gaps.empty(); }

Expected<std::vector<Bytes>> BufferTable::takeOffsets() {
  const Header &header = contents->header;
  if (!header.has(Role::Offset))
    return contents->fail(
        header.end - 1, Header::kAbsent,
        "the header is missing the column 'offset'; `idealloc plan` adds it");
  std::vector<Bytes> offsets;
  for (auto [row, buffer] : enumerate(contents->problem.buffers)) {
    if (!buffer.pin)
      return contents->fail(contents->rowStarts[row], header.find(Role::Offset),
                            "buffer " + quote(getId(row)) + " has no offset");
    offsets.push_back(*buffer.pin);
  }
  for (Buffer &buffer : contents->problem.buffers)
    buffer.pin.reset();
  return offsets;
}

Expected<std::vector<std::optional<int64_t>>>
BufferTable::readNumbers(StringRef column) const {
  std::vector<std::optional<int64_t>> numbers(contents->rowStarts.size());
  size_t index = contents->header.find(column);
  RowScanner scanner(contents->text, contents->header.delimiter);
  for (auto [start, number] : zip_equal(contents->rowStarts, numbers)) {
    size_t position = start;
    scanner.scan(position);
    StringRef cell =
        index < scanner.cells.size() ? trimCell(scanner.cells[index]) : "";
    if (cell.empty())
      continue;
    int64_t value = 0;
    const char *fault = parseNumber(cell, value);
    if (fault || value < 0)
      return contents->fail(start, index,
                            "the " + column + " " + quote(cell) + " " +
                                (fault ? fault : "is negative"));
    number = value;
  }
  return numbers;
}

void BufferTable::setNumbers(StringRef column, std::vector<int64_t> numbers) {
  assert(numbers.size() == contents->rowStarts.size() && "one for each row");
  contents->numbers[column.str()] = std::move(numbers);
}

std::vector<Piece> BufferTable::getPieces() const {
  return idealloc::getPieces(contents->problem);
}

Error BufferTable::locate(Error error) const {
  return handleErrors(std::move(error), [&](const BufferError &fault) {
    // In the order of BufferError::Field.
    constexpr std::array<Role, 5> kRoles = {
        Role::Lower, Role::Upper, Role::Size, Role::Alignment, Role::Offset};
    std::string message =
        "buffer " + quote(getId(fault.buffer)) + " " + fault.cause;
    if (fault.other)
      message += " buffer " + quote(getId(*fault.other)) + " on line " +
                 std::to_string(getLine(contents->text,
                                        contents->rowStarts[*fault.other]));
    return contents->fail(
        contents->rowStarts[fault.buffer],
        contents->header.find(kRoles[static_cast<size_t>(fault.field)]),
        message);
  });
}
