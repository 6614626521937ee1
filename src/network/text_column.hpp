#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace vrbea {

/// A list of strings in one buffer: a million short ids take 15 MB.
class TextColumn {
 public:
  void push_back(std::string_view text) {
    text_ += text;
    starts_.push_back(text_.size());
  }
  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::string_view operator[](std::size_t i) const {
    return {text_.data() + starts_[i], starts_[i + 1] - starts_[i]};
  }

  friend bool operator==(const TextColumn&, const TextColumn&) = default;

 private:
  std::string text_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace vrbea
