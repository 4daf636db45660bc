#include "nimby/lib/support/large_array.hpp"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace nimby {
namespace {
constexpr std::size_t small_page = 4096;
constexpr std::size_t huge_page = std::size_t{2} << 20U;
}  // namespace

void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    if (bytes >= huge_page && std::align(small_page, small_page, start, bytes) != nullptr) {
        madvise(start, bytes - bytes % small_page, MADV_HUGEPAGE);
    }
#endif
}

void LargeBlockDeleter::operator()(void* block) const {
    std::free(block);
}

LargeBlock allocate_large_block(std::size_t bytes) {
    const std::size_t alignment = bytes >= huge_page / 2 ? huge_page : alignof(std::max_align_t);
    const std::size_t padded = (bytes / alignment + 1) * alignment;
    LargeBlock block(std::aligned_alloc(alignment, padded));
    if (!block) throw std::bad_alloc();
    prefer_huge_pages(block.get(), padded);
    return block;
}

}  // namespace nimby
