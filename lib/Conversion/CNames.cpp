//===- CNames.cpp - Names and types as C spells them ----------------------===//

#include "CNames.h"

#include "idealloc/Analysis/Attributes.h"
#include "mlir/IR/BuiltinTypes.h"
#include "mlir/IR/SymbolTable.h"
#include "mlir/Interfaces/FunctionInterfaces.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace idealloc;
using namespace idealloc::conversion;
using namespace mlir;

StringRef conversion::getCType(Type type) {
  if (type.isIndex())
    return "ptrdiff_t";
  if (type.isF32() || type.isF64())
    return type.isF32() ? "float" : "double";
  if (!type.isInteger())
    return "";
  bool isUnsigned = type.isUnsignedInteger();
  switch (type.getIntOrFloatBitWidth()) {
  case 1:
    return "bool";
  case 8:
    return isUnsigned ? "uint8_t" : "int8_t";
  case 16:
    return isUnsigned ? "uint16_t" : "int16_t";
  case 32:
    return isUnsigned ? "uint32_t" : "int32_t";
  case 64:
    return isUnsigned ? "uint64_t" : "int64_t";
  default:
    return "";
  }
}

/// The keywords of both languages, and what the headers that we include declare
/// under a name that a model might have.
constexpr StringLiteral kTaken =
    " alignas alignof and asm auto bool break case catch char class const "
    "constexpr continue "
    "default delete do double else enum explicit export extern false float for "
    "friend goto if "
    "inline int long main mutable namespace new not nullptr operator or "
    "private protected public "
    "register restrict return short signed sizeof static struct switch "
    "template this throw true "
    "try typedef typeid typename typeof union unsigned using virtual void "
    "volatile while xor "
    "NULL NAN INFINITY abort abs acos asin atan atan2 cbrt ceil cos cosh div "
    "erf exit exp exp2 "
    "expm1 fabs floor fma fmax fmin fmod free gamma index log log10 log1p log2 "
    "malloc memcpy "
    "memset nan pow rand random remainder rint round select sin sinh sqrt "
    "system tan tanh trunc "
    "j0 j1 y0 y1 ";

bool conversion::isFreeInC(StringRef name) {
  auto isTaken = [](StringRef word) {
    return kTaken.contains((" " + word + " ").str());
  };
  // The printer of EmitC names its own variables `v1` and `i2`.
  bool isVariable = name.size() > 1 &&
                    llvm::is_contained({'v', 'i', 'j', 'k'}, name[0]) &&
                    llvm::all_of(name.drop_front(), llvm::isDigit);
  return !name.empty() && llvm::isAlpha(name[0]) &&
         llvm::all_of(name,
                      [](char c) { return llvm::isAlnum(c) || c == '_'; }) &&
         !isVariable && !name.ends_with("_t") && !isTaken(name) &&
         !(name.ends_with("f") && isTaken(name.drop_back()));
}

/// The attribute of a planned function names its globals and its size
/// functions.
static void renameInArenas(Operation *function,
                           const DenseMap<Attribute, StringAttr> &names) {
  Attribute arenas = function->getDiscardableAttr(kArenasAttrName);
  AttrTypeReplacer replacer;
  replacer.addReplacement(
      [&](StringAttr name) { return names.lookup_or(name, name); });
  if (arenas)
    function->setDiscardableAttr(kArenasAttrName, replacer.replace(arenas));
}

void conversion::renameForC(ModuleOp module, bool alsoPrivate) {
  llvm::StringSet<> taken;
  for (auto symbol : module.getOps<SymbolOpInterface>())
    taken.insert(symbol.getName());
  DenseMap<Attribute, StringAttr> names;
  for (auto symbol : module.getOps<SymbolOpInterface>()) {
    StringRef old = symbol.getName();
    auto function = dyn_cast<FunctionOpInterface>(*symbol);
    bool keeps = symbol.isPrivate()
                     ? !alsoPrivate ||
                           (old.starts_with("idealloc_arena") && isFreeInC(old))
                     : isFreeInC(old);
    if (keeps || (function && function.isExternal()))
      continue;
    std::string name = old.ltrim('_').str();
    std::replace_if(
        name.begin(), name.end(), [](char c) { return !llvm::isAlnum(c); },
        '_');
    if (symbol.isPrivate() || !isFreeInC(name))
      name.insert(0, symbol.isPrivate() ? "local_" : "mlir_");
    std::string unique = name;
    for (int suffix = 1; !isFreeInC(unique) || !taken.insert(unique).second;
         ++suffix)
      unique = name + "_" + std::to_string(suffix);
    StringAttr fresh = StringAttr::get(module.getContext(), unique);
    names[symbol.getNameAttr()] = fresh;
    symbol.setName(fresh);
  }
  // One walk for all. The symbol table would make one for each.
  AttrTypeReplacer replacer;
  replacer.addReplacement([&](FlatSymbolRefAttr reference) {
    return FlatSymbolRefAttr::get(
        names.lookup_or(reference.getAttr(), reference.getAttr()));
  });
  replacer.recursivelyReplaceElementsIn(module);
  for (Operation &op : module)
    renameInArenas(&op, names);
}
