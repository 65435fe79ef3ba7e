//===- PerSpace.cpp - Options that may differ by memory space -------------===//

#include "PerSpace.h"

#include "Diagnostics.h"
#include "idealloc/Planner/Units.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

static bool matches(StringRef name, Attribute space) {
  if (!space)
    return name == "default" || name == "0";
  std::string printed = printMemorySpace(space);
  return name == printed || name == StringRef(printed).trim('"') ||
         name == StringRef(printed).split('<').second.rsplit('>').first;
}

llvm::Expected<PerSpace> PerSpace::parse(ArrayRef<std::string> entries) {
  PerSpace result;
  for (StringRef entry : entries) {
    size_t separator = entry.find_last_of(":=");
    llvm::Expected<Bytes> bytes = parseBytes(entry.substr(separator + 1));
    if (!bytes)
      return bytes.takeError();
    if (separator == StringRef::npos)
      result.fallback = *bytes;
    else if (StringRef name = entry.take_front(separator).trim(); !name.empty())
      result.named.emplace_back(name, *bytes);
    else
      return llvm::createStringError("'" + entry + "' names no memory space");
  }
  return result;
}

std::optional<Bytes> PerSpace::lookup(Attribute space) const {
  for (const auto &[name, bytes] : llvm::reverse(named))
    if (matches(name, space))
      return bytes;
  return fallback;
}

std::optional<std::string>
PerSpace::findStrayName(ArrayRef<Attribute> spaces) const {
  auto isNamed = [&](Attribute space) {
    return llvm::any_of(
        named, [&](const auto &entry) { return matches(entry.first, space); });
  };
  if (llvm::all_of(spaces,
                   [&](Attribute space) { return !space || isNamed(space); }))
    return std::nullopt;
  for (const std::string &name : llvm::make_first_range(named))
    if (llvm::none_of(spaces,
                      [&](Attribute space) { return matches(name, space); }))
      return name;
  return std::nullopt;
}

llvm::Expected<Attribute> transforms::findMemorySpace(Operation *root,
                                                      StringRef name) {
  if (matches(name, Attribute()))
    return Attribute();
  Attribute found;
  root->walk([&](Operation *op) {
    for (Type type : op->getResultTypes())
      if (auto memref = dyn_cast<BaseMemRefType>(type);
          memref && matches(name, memref.getMemorySpace()))
        found = memref.getMemorySpace();
  });
  if (found)
    return found;
  if (uint32_t number = 0; !name.getAsInteger(10, number) && number > 0)
    return IntegerAttr::get(IntegerType::get(root->getContext(), 64), number);
  return llvm::createStringError(
      "'" + name + "' is not a number, 'default' or a memory space in the IR");
}
