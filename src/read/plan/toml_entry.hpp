#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <toml++/toml.h>

#include "support/error.hpp"

namespace vrbea::read {

/// A value of a TOML document, which knows its key and its place for the sake of messages.
class Entry {
 public:
  Entry(const toml::node& node, std::string key, const std::string& source)
      : node_(&node), key_(std::move(key)), source_(&source) {}

  [[noreturn]] void refuse(std::string_view cause) const {
    if (key_.empty()) throw InputError(fmt::format("{}: {}", *source_, cause));
    throw InputError(
        fmt::format("{}:{}: {}: {}", *source_, node_->source().begin.line, key_, cause));
  }

  void require(bool condition, std::string_view cause) const {
    if (!condition) refuse(cause);
  }

  /// Calls `work`, and gives an InputError from it this place.
  template <class Work>
  auto with_location(const Work& work) const {
    try {
      return work();
    } catch (const InputError& error) {
      refuse(error.what());
    }
  }

  [[nodiscard]] const std::string& key() const { return key_; }
  [[nodiscard]] bool is_list() const { return node_->is_array(); }

  /// The elements of a list. A single value is a list of one.
  [[nodiscard]] std::vector<Entry> items() const {
    if (!is_list()) return {*this};
    std::vector<Entry> all;
    for (const toml::node& item : *node_->as_array()) all.emplace_back(item, key_, *source_);
    require(!all.empty(), "the list is empty.");
    return all;
  }

  /// The elements of a list of vectors. A single vector is a list of one.
  [[nodiscard]] std::vector<Entry> vectors() const {
    return items().front().is_list() ? items() : std::vector{*this};
  }

  /// The entries of a table, in the order in which they were written.
  [[nodiscard]] std::vector<Entry> fields() const {
    if (!node_->is_table()) refuse(fmt::format("each must be a table, begun by [[{}]].", key_));
    std::vector<Entry> all;
    for (const auto& field : *node_->as_table()) {
      all.emplace_back(field.second, field.first.empty() ? "\"\"" : std::string(field.first.str()),
                       *source_);
    }
    std::ranges::sort(all, [](const Entry& a, const Entry& b) {
      return a.node_->source().begin < b.node_->source().begin;
    });
    return all;
  }

  [[nodiscard]] std::optional<Entry> find(std::string_view key) const {
    const toml::node* field = node_->as_table()->get(key);
    return field == nullptr ? std::nullopt
                            : std::optional(Entry(*field, std::string(key), *source_));
  }

  [[nodiscard]] Entry at(std::string_view key) const {
    if (std::optional<Entry> field = find(key)) return *field;
    refuse(fmt::format("the key '{}' is missing.", key));
  }

  [[nodiscard]] std::string text() const {
    require(node_->is_string(), "this must be text in quotes.");
    const std::string& value = node_->as_string()->get();
    require(!value.empty(), "the text is empty.");
    require(value.find('\0') == std::string::npos, "the text has a null character.");
    return value;
  }

  [[nodiscard]] bool truth() const {
    require(node_->is_boolean(), "this must be true or false, without quotes.");
    return node_->as_boolean()->get();
  }

  [[nodiscard]] double number() const {
    if (node_->is_integer()) return static_cast<double>(node_->as_integer()->get());
    require(node_->is_floating_point() && std::abs(node_->as_floating_point()->get()) <= 1e100,
            "this must be a finite number, without quotes.");
    return node_->as_floating_point()->get();
  }

  /// It may also be TOML's inf or -inf.
  [[nodiscard]] double number_or_infinity() const {
    const double value = node_->is_floating_point() ? node_->as_floating_point()->get() : 0;
    require(node_->is_number(), "this must be a number, inf or -inf, without quotes.");
    return std::isinf(value) ? value : number();
  }

  [[nodiscard]] std::vector<double> numbers() const {
    std::vector<double> values;
    for (const Entry& item : items()) values.push_back(item.number());
    return values;
  }

  [[nodiscard]] std::optional<double> single_number() const {
    const Entry first = items().front();
    return items().size() == 1 && first.node_->is_number() ? std::optional(first.number())
                                                           : std::nullopt;
  }

  [[nodiscard]] std::int64_t whole(std::int64_t least, std::int64_t most) const {
    const double value = number();
    require(value >= least && value <= most && value == std::floor(value),
            fmt::format("{} is not a whole number from {} to {}.", value, least, most));
    return static_cast<std::int64_t>(value);
  }

  /// A single value as it would be typed after a flag.
  [[nodiscard]] std::string spelling() const {
    if (node_->is_boolean()) return node_->as_boolean()->get() ? "true" : "false";
    if (node_->is_integer()) return std::to_string(node_->as_integer()->get());
    if (node_->is_floating_point()) return fmt::format("{}", number());
    require(node_->is_string(), "this must be a number, true, false or text.");
    return text();
  }

 private:
  const toml::node* node_;
  std::string key_;
  const std::string* source_;
};

}  // namespace vrbea::read
