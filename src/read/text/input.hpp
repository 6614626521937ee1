#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/core.h>

#include "network/graph.hpp"
#include "read/text/source.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea::read {

/// A line's number, from 1; 0 stands for the file as a whole.
using Line = std::int64_t;

/// A file being read: its text, what the user said about it, and where its warnings go.
class Input {
 public:
  /// Reads, decompresses and decodes the file. `covariate` names the edge covariate that it
  /// holds, if it holds one.
  Input(std::string path, NetworkSource settings, std::vector<std::string>& warnings,
        std::string covariate = {});

  [[nodiscard]] const std::string& path() const { return path_; }
  /// Valid UTF-8 without a byte-order mark, in which every line ends with '\n'.
  [[nodiscard]] std::string_view text() const { return text_; }
  /// Whether no part of the text needs normalizing, as in any ASCII file.
  [[nodiscard]] bool is_normalized() const { return is_normalized_; }
  [[nodiscard]] const NetworkSource& settings() const { return settings_; }
  [[nodiscard]] const std::string& covariate() const { return covariate_; }

  /// The two parts of --columns, which must have been given.
  [[nodiscard]] std::pair<std::string_view, std::string_view> given_columns() const;
  void choose_relation(const std::string& name) { settings_.relation = name; }
  /// From now on the file is read for the values of this column or attribute of its edges.
  void choose_attribute(const std::string& name) { covariate_ = settings_.weight = name; }
  /// And for its ties again, with this as --weight.
  void choose_ties(const std::string& weight) {
    covariate_.clear();
    settings_.weight = weight;
  }
  /// What has asked for the column or attribute of the ties' values.
  [[nodiscard]] std::string_view weight_flag() const {
    return covariate_.empty() ? "--weight" : "edgecov";
  }
  /// Says that a column of the network's file will be read as a covariate.
  void expect_attribute(const std::string& name) { attributes_.push_back(name); }
  [[nodiscard]] const std::vector<std::string>& expected_attributes() const { return attributes_; }
  /// Says that the file's pairs are not ties, but the dyads that were not observed.
  void expect_missing() { lists_missing_ = true; }
  [[nodiscard]] bool lists_missing() const { return lists_missing_; }
  /// Whether it is the file of the ties, which the flags for a layout concern.
  [[nodiscard]] bool is_network() const { return covariate_.empty() && !lists_missing_; }
  /// For a covariate of a bipartite network, whose matrix can be told by its shape.
  void expect_modes(Node first, Node second) { mode_sizes_.emplace(first, second); }
  [[nodiscard]] const std::optional<std::pair<Node, Node>>& mode_sizes() const {
    return mode_sizes_;
  }
  /// Frees the text. Messages can still be given.
  void close() { std::string().swap(text_); }

  template <class... Values>
  [[noreturn]] void fail(Line line, fmt::format_string<Values...> cause, Values&&... values) const {
    throw InputError(placed(line, cause, fmt::make_format_args(values...)));
  }
  template <class... Values>
  void warn(Line line, fmt::format_string<Values...> cause, Values&&... values) const {
    warnings_.push_back(placed(line, cause, fmt::make_format_args(values...)));
  }

  /// Fails with "`subject` more than the limit of 10,000 `noun`s" if `count` is.
  void check_limit(Line line, std::string_view subject, std::size_t count, std::size_t limit,
                   std::string_view noun) const {
    if (count > limit) fail(line, "{} more than the limit of {}.", subject, counted(limit, noun));
  }

  /// "Give FLAGS." for a flag that settles the layout of the network's file. No such flag reaches
  /// the other files, so there it says which layouts are never in doubt.
  [[nodiscard]] std::string remedy(std::string_view flags) const;

 private:
  [[nodiscard]] std::string placed(Line line, fmt::string_view cause,
                                   fmt::format_args values) const;

  std::string path_;
  NetworkSource settings_;
  std::vector<std::string>& warnings_;
  std::string covariate_;
  std::vector<std::string> attributes_;
  bool lists_missing_ = false;
  std::optional<std::pair<Node, Node>> mode_sizes_;
  std::string text_;
  bool is_normalized_ = false;
  bool is_sheet_ = false;
};

}  // namespace vrbea::read
