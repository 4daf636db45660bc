#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

/// The search for several facilities.
namespace nimby::several {

using Vertex = std::uint32_t;
using Vertices = std::vector<Vertex>;

/// A set of a graph's vertices, with one bit for each. Two sets that are combined must have the same capacity.
///
/// The searches spend their time in tests such as "does A lie within B on C", which here need no set in between.
class VertexSet {
public:
    using Word = std::uint64_t;
    static constexpr Vertex word_bits = 64;
    static constexpr Vertex none = UINT32_MAX;

    VertexSet() = default;
    explicit VertexSet(std::size_t capacity) { reserve(capacity); }

    void reserve(std::size_t capacity) { words_.resize((capacity + word_bits - 1) / word_bits); }
    [[nodiscard]] std::span<Word> words() { return words_; }
    [[nodiscard]] std::span<const Word> words() const { return words_; }

    friend bool operator==(const VertexSet&, const VertexSet&) = default;

    [[nodiscard]] bool has(Vertex v) const { return ((words_[v / word_bits] >> (v % word_bits)) & 1U) != 0; }
    void add(Vertex v) { words_[v / word_bits] |= Word{1} << (v % word_bits); }
    void remove(Vertex v) { words_[v / word_bits] &= ~(Word{1} << (v % word_bits)); }
    void clear() { std::ranges::fill(words_, 0); }

    [[nodiscard]] bool empty() const { return first() == none; }
    [[nodiscard]] std::size_t size() const {
        std::size_t count = 0;
        for (const Word word : words_) count += word == 0 ? 0 : static_cast<std::size_t>(std::popcount(word));
        return count;
    }

    /// The least member that is not below `start`, or `none`.
    [[nodiscard]] Vertex first(Vertex start = 0) const {
        Word mask = ~Word{0} << (start % word_bits);
        for (std::size_t k = start / word_bits; k < words_.size(); ++k, mask = ~Word{0}) {
            if ((words_[k] & mask) != 0) return lowest(k, words_[k] & mask);
        }
        return none;
    }

    /// The least member that `other` lacks, or `none`.
    [[nodiscard]] Vertex first_outside(const VertexSet& other) const {
        for (std::size_t k = 0; k < words_.size(); ++k) {
            if (const Word rest = words_[k] & ~other.words_[k]; rest != 0) return lowest(k, rest);
        }
        return none;
    }
    [[nodiscard]] bool lies_in(const VertexSet& other) const { return first_outside(other) == none; }

    VertexSet& operator&=(const VertexSet& other) {
        return combine(other, [](Word a, Word b) { return a & b; });
    }
    VertexSet& operator|=(const VertexSet& other) {
        return combine(other, [](Word a, Word b) { return a | b; });
    }
    VertexSet& operator-=(const VertexSet& other) {
        return combine(other, [](Word a, Word b) { return a & ~b; });
    }
    friend VertexSet operator&(VertexSet a, const VertexSet& b) { return std::move(a &= b); }
    friend VertexSet operator-(VertexSet a, const VertexSet& b) { return std::move(a -= b); }

    /// In rising order. `visit` may remove the member that it is given.
    template <class Visit>
    void for_each(const Visit& visit) const {
        for (std::size_t k = 0; k < words_.size(); ++k) {
            for (Word rest = words_[k]; rest != 0; rest &= rest - 1) visit(lowest(k, rest));
        }
    }

    [[nodiscard]] Vertices members() const {
        Vertices all;
        for_each([&](Vertex v) { all.push_back(v); });
        return all;
    }

private:
    static Vertex lowest(std::size_t word, Word bits) {
        return static_cast<Vertex>(word * word_bits) + static_cast<Vertex>(std::countr_zero(bits));
    }

    template <class Operation>
    VertexSet& combine(const VertexSet& other, const Operation& operation) {
        std::transform(words_.begin(), words_.end(), other.words_.begin(), words_.begin(), operation);
        return *this;
    }

    std::vector<Word> words_;
};

}  // namespace nimby::several
