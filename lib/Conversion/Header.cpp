//===- Header.cpp - Declares a planned module to C callers ----------------===//

#include "Header.h"

#include "CNames.h"
#include "idealloc/Analysis/Attributes.h"
#include "idealloc/Report/OutputFiles.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "llvm/ADT/StringSet.h"

using namespace idealloc;
using namespace idealloc::conversion;
using namespace mlir;

namespace {
class HeaderWriter {
public:
  HeaderWriter(raw_ostream &os, StringRef indexType)
      : os(os), indexType(indexType) {}

  LogicalResult addFunction(func::FuncOp function);
  std::string getGuard() const { return firstPrefix + "IDEALLOC_H"; }

private:
  std::string getType(Type type) const;
  void define(const Twine &name, const Twine &value) {
    os << "#define " << prefix << name << ' ' << value << '\n';
  }
  void addTensor(const std::string &name, MemRefType type, IntegerAttr offset);
  void addArenas(func::FuncOp function,
                 MutableArrayRef<std::string> parameters);

  raw_ostream &os;
  StringRef indexType;
  /// Starts the macros of the function at hand, and of the first.
  std::string prefix, firstPrefix;
  llvm::StringSet<> prefixes;
};
} // namespace

/// Returns nothing for a type that C lacks. Elements that it lacks are `void`.
std::string HeaderWriter::getType(Type type) const {
  auto memref = dyn_cast<MemRefType>(type);
  if (!memref)
    return (type.isIndex() ? indexType : getCType(type)).str();
  std::string element = getType(memref.getElementType());
  return (element.empty() ? "void" : element) + " *";
}

void HeaderWriter::addTensor(const std::string &name, MemRefType type,
                             IntegerAttr offset) {
  if (std::string element = getType(type.getElementType()); !element.empty())
    define(name + "_TYPE", element);
  define(name + "_RANK", Twine(type.getRank()));
  if (!type.hasStaticShape())
    return;
  if (type.getRank() > 0) {
    std::string shape;
    llvm::raw_string_ostream list(shape);
    llvm::interleaveComma(type.getShape(), list);
    define(name + "_SHAPE", "{" + shape + "}");
  }
  define(name + "_COUNT", Twine(type.getNumElements()));
  if (offset)
    define(name + "_OFFSET", Twine(offset.getInt()));
}

void HeaderWriter::addArenas(func::FuncOp function,
                             MutableArrayRef<std::string> parameters) {
  auto arenas = function->getAttrOfType<ArrayAttr>(kArenasAttrName);
  llvm::StringSet<> names;
  for (Attribute entry : arenas ? arenas.getValue() : ArrayRef<Attribute>()) {
    auto arena = dyn_cast<DictionaryAttr>(entry);
    if (!arena || arena.contains("per_thread") ||
        !arena.getAs<IntegerAttr>("alignment"))
      continue;
    std::string name =
        names.empty() ? "ARENA" : "ARENA" + std::to_string(names.size());
    names.insert(name);
    auto size = arena.getAs<IntegerAttr>("size"),
         alignment = arena.getAs<IntegerAttr>("alignment");
    if (size && !arena.contains("size_function"))
      define(name + "_SIZE", Twine(size.getInt()));
    define(name + "_ALIGNMENT", Twine(alignment.getInt()));
    if (auto position = arena.getAs<IntegerAttr>("argument");
        position && position.getValue().ult(parameters.size()))
      parameters[position.getInt()] = StringRef(name).lower();
    auto symbol = arena.getAs<StringAttr>("global");
    auto global = symbol
                      ? SymbolTable::lookupNearestSymbolFrom<memref::GlobalOp>(
                            function, symbol)
                      : nullptr;
    if (global && global.isPublic()) {
      os << "extern int8_t " << global.getName() << "[];\n";
      define(name, global.getName());
    }
  }
}

LogicalResult HeaderWriter::addFunction(func::FuncOp function) {
  // Two names may differ only in case.
  for (prefix = function.getName().upper() + "_";
       !prefixes.insert(prefix).second;)
    prefix += "X_";
  firstPrefix = firstPrefix.empty() ? prefix : firstPrefix;
  os << "\n/* " << function.getName() << " */\n";
  SmallVector<std::string> parameters(function.getNumArguments());
  addArenas(function, parameters);
  if (auto all = function->getAttrOfType<ArrayAttr>(kIoAttrName)) {
    for (Attribute entry : all) {
      auto io = dyn_cast<DictionaryAttr>(entry);
      auto type = io ? io.getAs<TypeAttr>("type") : nullptr;
      if (type && isa<MemRefType>(type.getValue()) &&
          io.getAs<IntegerAttr>("index"))
        addTensor((io.getAs<StringAttr>("role") ==
                           StringAttr::get(io.getContext(), "input")
                       ? "INPUT"
                       : "RESULT") +
                      std::to_string(io.getAs<IntegerAttr>("index").getInt()),
                  cast<MemRefType>(type.getValue()),
                  io.getAs<IntegerAttr>("offset"));
    }
  }

  auto outParams =
      function->getAttrOfType<DenseI64ArrayAttr>(kOutParamsAttrName);
  int numInputs = 0, numResults = 0;
  for (auto [position, type, name] :
       llvm::enumerate(function.getArgumentTypes(), parameters)) {
    auto memref = dyn_cast<MemRefType>(type);
    if (name.empty() && memref) {
      bool isResult =
          outParams && llvm::is_contained(outParams.asArrayRef(), position);
      name = isResult ? "result" + std::to_string(numResults++)
                      : "input" + std::to_string(numInputs++);
      addTensor(StringRef(name).upper(), memref, nullptr);
    }
    std::string spelled = getType(type);
    if (spelled.empty())
      return emitError(function.getLoc())
             << "cannot write the header: C has no type for " << type;
    if (!memref)
      name = " arg" + std::to_string(position);
    name.insert(0, spelled);
  }
  std::string result = function.getNumResults() == 1
                           ? getType(function.getResultTypes()[0])
                           : "void";
  if (function.getNumResults() > 1 || result.empty())
    return emitError(
        function.getLoc(),
        "cannot write the header: C cannot take these results; use out-params");
  os << result << ' ' << function.getName() << '('
     << (parameters.empty() ? "void" : llvm::join(parameters, ", ")) << ");\n";
  return success();
}

FailureOr<std::string> conversion::createHeader(ModuleOp module,
                                                StringRef indexType) {
  std::string body;
  llvm::raw_string_ostream os(body);
  HeaderWriter writer(os, indexType);
  for (auto function : module.getOps<func::FuncOp>())
    if (function.isPublic() && !function.isExternal() &&
        failed(writer.addFunction(function)))
      return failure();
  return "/* Generated by idealloc. Sizes, alignments and offsets are in "
         "bytes. */\n"
         "#ifndef " +
         writer.getGuard() + "\n#define " + writer.getGuard() +
         "\n\n"
         "#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>\n\n"
         "#ifdef __cplusplus\nextern \"C\" {\n#endif\n" +
         body + "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n";
}

LogicalResult conversion::saveHeader(ModuleOp module, StringRef path,
                                     StringRef text) {
  OutputFiles files;
  llvm::Error error = files.add(path, [&](raw_ostream &os) { os << text; });
  if (llvm::Error fault = error ? std::move(error) : files.commit())
    return emitError(module.getLoc(), llvm::toString(std::move(fault)));
  return success();
}
