//===- CheckedHeap.cpp - A heap that shows misuse -------------------------===//
//
// Programs lowered with `use-generic-functions` allocate here. Fresh and freed
// bytes are poisoned and never reused, so a wrong read changes the output. A
// bad free or a write out of bounds aborts, and the count of leaks is printed
// at exit.
//
//===----------------------------------------------------------------------===//

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <mutex>
#include <vector>

constexpr size_t kGuard = 64;
constexpr unsigned char kFresh = 0xA5, kFreed = 0xDD;

namespace {
struct Heap {
  Heap() = default;
  Heap(const Heap &) = delete;
  Heap &operator=(const Heap &) = delete;
  ~Heap() {
    for (const auto &[address, block] : live)
      checkGuards(block);
    std::printf("leaked %zu\n", live.size());
  }

  [[noreturn]] static void fail(const char *message) {
    std::fprintf(stderr, "checked heap: %s\n", message);
    std::_Exit(1);
  }

  static void checkGuards(const std::vector<unsigned char> &block) {
    for (size_t at = 0; at < kGuard; ++at)
      if (block[at] != kFresh || block[block.size() - 1 - at] != kFresh)
        fail("write out of bounds");
  }

  std::mutex mutex;
  std::map<void *, std::vector<unsigned char>> live;
  std::vector<std::vector<unsigned char>> freed;
};
} // namespace

static Heap heap;

// NOLINTBEGIN(readability-identifier-naming, bugprone-reserved-identifier)
extern "C" void *_mlir_memref_to_llvm_alloc(size_t size) {
  std::scoped_lock lock(heap.mutex);
  std::vector<unsigned char> block(size + 2 * kGuard, kFresh);
  void *address = &block[kGuard];
  heap.live[address] = std::move(block);
  return address;
}

extern "C" void _mlir_memref_to_llvm_free(void *address) {
  std::scoped_lock lock(heap.mutex);
  auto node = heap.live.extract(address);
  if (!node)
    Heap::fail("free of memory that is not allocated");
  Heap::checkGuards(node.mapped());
  std::fill(node.mapped().begin(), node.mapped().end(), kFreed);
  heap.freed.push_back(std::move(node.mapped()));
}
// NOLINTEND(readability-identifier-naming, bugprone-reserved-identifier)
