#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

namespace nimby {

/// Asks the system to back untouched memory with huge pages. At a million points, the faults on small pages
/// cost more than building the index does.
void prefer_huge_pages(void* start, std::size_t bytes);

/// Reserves room in a vector, on huge pages if it is large.
template <class Element>
void reserve_large(std::vector<Element>& elements, std::size_t size) {
    elements.reserve(size);
    prefer_huge_pages(elements.data(), size * sizeof(Element));
}

template <class Element>
std::vector<Element> large_vector(std::size_t size, Element value) {
    std::vector<Element> elements;
    reserve_large(elements, size);
    elements.resize(size, value);
    return elements;
}

struct LargeBlockDeleter {
    void operator()(void* block) const;
};
using LargeBlock = std::unique_ptr<void, LargeBlockDeleter>;

/// Uninitialised memory, aligned to huge pages if it is large enough to gain from them.
LargeBlock allocate_large_block(std::size_t bytes);

/// An array of fixed size whose elements start uninitialised.
template <class Element>
    requires std::is_trivially_copyable_v<Element>
class LargeArray {
public:
    LargeArray() = default;
    explicit LargeArray(std::size_t size) : block_(allocate_large_block(size * sizeof(Element))), size_(size) {}

    [[nodiscard]] std::span<Element> span() { return {static_cast<Element*>(block_.get()), size_}; }
    Element& operator[](std::size_t i) { return static_cast<Element*>(block_.get())[i]; }
    const Element& operator[](std::size_t i) const { return static_cast<const Element*>(block_.get())[i]; }

private:
    LargeBlock block_;
    std::size_t size_ = 0;
};

}  // namespace nimby
