#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

#include "network/graph.hpp"
#include "network/short_list.hpp"

namespace vrbea {

/// A graph that a Markov chain changes, an edge at a time and in constant time.
///
/// A small or dense one also has its rows as bitsets, and finds shared partners by popcount. A
/// large sparse one takes O(n + m) memory. Its queries use scratch memory: give each thread a copy.
class DynamicGraph {
 public:
  /// An entry of a node's list of neighbours, which is in no order.
  struct Link {
    Node node;
    std::uint32_t edge;
  };
  enum class Rows { automatic, bitsets, lists_only };

  explicit DynamicGraph(const Graph& graph, Rows rows = Rows::automatic);

  [[nodiscard]] Node nodes() const { return static_cast<Node>(links_.size()) - heads_; }
  [[nodiscard]] bool directed() const { return type_.directed; }
  [[nodiscard]] std::span<const Edge> edges() const { return edges_; }
  [[nodiscard]] std::span<const Link> links(Node i, Side side = Side::out) const {
    return links_[list_of(i, side)];
  }
  [[nodiscard]] Node degree(Node i, Side side = Side::out) const {
    return length(list_of(i, side));
  }
  /// The nodes to which i has an edge; empty if the graph keeps no bitsets.
  [[nodiscard]] std::span<const std::uint64_t> bitset(Node i) const { return {row(i), words_}; }
  /// Of each edge, in the lists of its two ends. With `edges` they decide a chain's further course.
  [[nodiscard]] std::span<const Edge> places() const { return places_; }
  /// Becomes the graph that had those two. Throws std::invalid_argument if none can have.
  void assign(std::span<const Edge> edges, std::span<const Edge> places);
  [[nodiscard]] Graph snapshot() const { return {nodes(), edges_, type_}; }

  /// Fetches what a dyad with this head will read. In a large graph each part is a cache miss, and
  /// these then overlap.
  void prefetch_head(Node j) const {
    __builtin_prefetch(&links_[heads_ + j]);
    if (words_ == 0) __builtin_prefetch(&short_[heads_ + j]);
  }
  /// The same for the removal of an edge.
  void prefetch_edge(std::uint32_t edge) const {
    __builtin_prefetch(&edges_[edge]);
    __builtin_prefetch(&places_[edge]);
  }

  [[nodiscard]] bool has_edge(Node i, Node j) const {
    if (words_ > 0) return bit(i, j);
    if (length(i) <= ShortList::capacity) return short_[i].contains(j);
    const bool from_head = length(heads_ + j) < length(i);
    const Node sought = from_head ? i : j;
    return std::ranges::any_of(links_[from_head ? heads_ + j : i],
                               [sought](const Link& link) { return link.node == sought; });
  }

  /// The partners that i has on its side `of_i`, and j on `of_j`. By default they are the middles
  /// of two-paths from i to j.
  [[nodiscard]] Node count_partners(Node i, Node j, Side of_i = Side::out,
                                    Side of_j = Side::in) const {
    const Node a = list_of(i, of_i);
    const Node b = list_of(j, of_j);
    if (words_ == 1) return std::popcount(bits_[a] & bits_[b]);
    Node count = 0;
    if (prefers_words(a, b)) {
      for (std::size_t w = 0; w < words_; ++w) count += std::popcount(row(a)[w] & row(b)[w]);
    } else if (are_short(a, b)) {
      count = std::popcount(short_[a].shared_with(short_[b]));
    } else {
      scan_lists(a, b, [&](Node /*k*/, bool shared) { count += shared ? 1 : 0; });
    }
    return count;
  }

  /// For a loop that counts partners in an undirected graph. Calls `use` with a function of two
  /// nodes that does so, in a way that is chosen once.
  template <class Use>
  [[gnu::flatten]] void with_partner_counter(const Use& use) const {
    const auto in_words = [&](auto words) {
      use([bits = bits_.data(), words](Node i, Node j) {
        Node count = 0;
        for (std::size_t w = 0; w < words; ++w)
          count += std::popcount(bits[i * words + w] & bits[j * words + w]);
        return count;
      });
    };
    switch (words_) {
      case 1:
        return in_words(std::integral_constant<std::size_t, 1>{});
      case 2:
        return in_words(std::integral_constant<std::size_t, 2>{});
      case 3:
        return in_words(std::integral_constant<std::size_t, 3>{});
      case 4:
        return in_words(std::integral_constant<std::size_t, 4>{});
      default:
        use([this](Node i, Node j) { return count_partners(i, j, Side::out, Side::out); });
    }
  }

  /// Writes the partners of `count_partners` to `out`, which has room for a degree, and counts
  /// them.
  Node list_partners(Node i, Node j, Node* out, Side of_i = Side::out, Side of_j = Side::in) const {
    const Node a = list_of(i, of_i);
    const Node b = list_of(j, of_j);
    Node count = 0;
    const auto list_bits = [&](std::uint64_t both, std::size_t word) {
      for (; both != 0; both &= both - 1)
        out[count++] = static_cast<Node>(64 * word) + std::countr_zero(both);
    };
    if (words_ == 1) {
      list_bits(bits_[a] & bits_[b], 0);
    } else if (prefers_words(a, b)) {
      for (std::size_t w = 0; w < words_; ++w) list_bits(row(a)[w] & row(b)[w], w);
    } else if (are_short(a, b)) {
      for (std::uint32_t both = short_[a].shared_with(short_[b]); both != 0; both &= both - 1)
        out[count++] = short_[a].nodes[std::countr_zero(both)];
    } else {
      scan_lists(a, b, [&](Node k, bool shared) {
        out[count] = k;
        count += shared ? 1 : 0;
      });
    }
    return count;
  }

  /// The same in a directed graph's own memory, which the next call overwrites.
  [[nodiscard]] std::span<const Node> partners(Node i, Node j, Side of_i, Side of_j) const {
    return std::span(partners_).first(list_partners(i, j, partners_.data(), of_i, of_j));
  }

  /// The edge must be absent.
  void add(Node i, Node j) {
    const auto edge = static_cast<std::uint32_t>(edges_.size());
    edges_.push_back({i, j});
    places_.push_back({length(i), length(heads_ + j)});
    mirror(i, length(i), j);
    mirror(heads_ + j, length(heads_ + j), i);
    links_[i].push_back({j, edge});
    links_[heads_ + j].push_back({i, edge});
    flip(i, j);
  }

  /// The number of an edge that is present.
  [[nodiscard]] std::uint32_t find(Node i, Node j) const {
    return std::ranges::find(links_[i], j, &Link::node)->edge;
  }

  /// Removes edges()[edge]; the last edge takes its number.
  void remove(std::uint32_t edge) {
    const auto [i, j] = edges_[edge];
    unlink(i, places_[edge].from);
    unlink(heads_ + j, places_[edge].to);
    flip(i, j);
    const Edge last = edges_[edge] = edges_.back();
    const Edge place = places_[edge] = places_.back();
    edges_.pop_back();
    places_.pop_back();
    if (edge == edges_.size()) return;
    links_[last.from][place.from].edge = edge;
    links_[heads_ + last.to][place.to].edge = edge;
  }

 private:
  // Each node has a list, and a row of bits. In a directed graph it has a second for arriving arcs.
  [[nodiscard]] Node list_of(Node i, Side side) const { return side == Side::in ? heads_ + i : i; }
  [[nodiscard]] Node length(Node list) const { return static_cast<Node>(links_[list].size()); }
  [[nodiscard]] const std::uint64_t* row(Node i) const { return bits_.data() + i * words_; }
  [[nodiscard]] bool bit(Node i, Node j) const { return (row(i)[j / 64U] >> (j % 64U) & 1U) != 0; }

  void flip(Node i, Node j) {
    if (words_ == 0) return;
    bits_[i * words_ + j / 64U] ^= std::uint64_t{1} << (j % 64U);
    bits_[(heads_ + j) * words_ + i / 64U] ^= std::uint64_t{1} << (i % 64U);
  }

  void mirror(Node list, Node place, Node node) {
    if (words_ == 0 && place < ShortList::capacity) short_[list].nodes[place] = node;
  }
  [[nodiscard]] bool are_short(Node i, Node j) const {
    return words_ == 0 && std::max(length(i), length(j)) <= ShortList::capacity;
  }

  [[nodiscard]] bool prefers_words(Node i, Node j) const {
    return words_ > 0 && (words_ <= 8 || words_ <= std::size_t{2} * std::min(length(i), length(j)));
  }

  /// Calls `visit(k, shared)` for each node k in one of two lists.
  template <class Visit>
  void scan_lists(Node i, Node j, const Visit& visit) const {
    if (length(j) < length(i)) std::swap(i, j);
    if (words_ > 0) {
      for (const Link& link : links_[i]) visit(link.node, bit(j, link.node));
    } else if (length(i) > 0) {
      for (const Link& link : links_[i]) marks_[link.node] = 1;
      for (const Link& link : links_[j]) visit(link.node, marks_[link.node] != 0);
      for (const Link& link : links_[i]) marks_[link.node] = 0;
    }
  }

  void unlink(Node i, Node place) {
    const Link moved = links_[i][place] = links_[i].back();
    links_[i].pop_back();
    mirror(i, place, moved.node);
    mirror(i, length(i), ShortList::unused);
    (edges_[moved.edge].from == i ? places_[moved.edge].from : places_[moved.edge].to) = place;
  }

  GraphType type_;
  Node heads_;  ///< where the second lists begin; 0 without them
  std::vector<Edge> edges_;
  std::vector<Edge> places_;  ///< of each edge in the lists of its two ends
  std::vector<std::vector<Link>> links_;
  std::size_t words_ = 0;  ///< per row; 0 without bitsets
  std::vector<std::uint64_t> bits_;
  std::vector<ShortList> short_;              ///< for each list, where there are no bitsets
  mutable std::vector<std::uint16_t> marks_;  ///< not char, whose stores may alias anything
  mutable std::vector<Node> partners_;
};

}  // namespace vrbea
