#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "report/layout/graph_drawing.hpp"
#include "report/layout/plot.hpp"
#include "report/layout/text_table.hpp"

namespace vrbea::report {

/// `text` as the content of an element or of a quoted attribute.
std::string escaped(std::string_view text);

/// One self-contained HTML page without scripts, built from top to bottom. Every argument is plain
/// text, never markup.
class HtmlPage {
 public:
  explicit HtmlPage(std::string title, std::string subtitle = "")
      : title_(std::move(title)), subtitle_(std::move(subtitle)) {}

  /// A page with several sections links to them from its top.
  void section(std::string_view heading);
  /// No text makes none.
  void paragraph(std::string_view text);
  /// In small print, as below a table.
  void note(std::string_view text);
  /// A paragraph that stands out.
  void warning(std::string_view text);
  void preformatted(std::string_view text);
  /// Names with their values.
  void facts(const std::vector<std::pair<std::string, std::string>>& items);
  void table(const TextTable& table);
  /// Plots side by side, `per_row` to a row, with a caption below. No plots make no figure.
  void figure(const std::vector<Plot>& plots, std::string_view caption = "", int per_row = 3);
  void figure(const GraphDrawing& drawing, std::string_view caption);

  /// What comes between these two can be folded away under `heading`.
  void begin_fold(std::string_view heading, bool open = false);
  void end_fold();

  [[nodiscard]] std::string html() const;

 private:
  std::string title_;
  std::string subtitle_;
  std::vector<std::string> sections_;
  std::string body_;
};

}  // namespace vrbea::report
