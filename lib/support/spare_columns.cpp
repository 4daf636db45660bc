#include "nimby/lib/support/spare_columns.hpp"

#include <array>
#include <mutex>
#include <utility>

#include "nimby/lib/support/large_array.hpp"

namespace nimby {
namespace {

/// The allocator reuses smaller blocks by itself.
constexpr std::size_t least_kept = 16'384;
constexpr std::size_t most_kept = 12'500'000;

/// The GNU allocator keeps freed memory up to twice the largest block that it has seen freed. One untouched block
/// makes it keep the index of a solve for the next, as any large temporary array would.
void accustom_allocator() {
    constexpr std::size_t bytes = 24U << 20U;
    allocate_large_block(bytes).reset();
}

struct Spares {
    std::mutex mutex;
    bool are_wanted = false;
    std::array<std::vector<double>, 2> columns;
};

/// It is never destroyed, since an instance may outlive any static object.
Spares& spares() {
    static auto* const all = new Spares();  // NOLINT(*-owning-memory, *-non-const-global-variables)
    return *all;
}

}  // namespace

std::vector<double> spare_column(std::size_t size) {
    {
        const std::lock_guard lock(spares().mutex);
        if (size >= least_kept && !std::exchange(spares().are_wanted, true)) accustom_allocator();
        for (std::vector<double>& kept : spares().columns) {
            if (kept.capacity() < size || kept.capacity() > 2 * size) continue;
            kept.resize(size);
            return std::exchange(kept, {});
        }
    }
    std::vector<double> column;
    column.reserve(size);
    prefer_huge_pages(column.data(), size * sizeof(double));
    column.resize(size);
    return column;
}

void recycle_column(std::vector<double> column) {
    if (column.capacity() < least_kept || column.capacity() > most_kept) return;
    const std::lock_guard lock(spares().mutex);
    if (!spares().are_wanted) return;
    auto& [newer, older] = spares().columns;
    if (newer.capacity() > 0) older = std::move(newer);
    newer = std::move(column);
}

}  // namespace nimby
