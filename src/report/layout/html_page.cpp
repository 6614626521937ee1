#include "report/layout/html_page.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace vrbea::report {
namespace {

constexpr int page_width = 1120;
constexpr int drawing_width = 860;
/// A wider figure is drawn a second time for phones, where its text would shrink past reading.
constexpr int phone_width = 350;

constexpr const char* style_sheet = R"css(
body{font:15px/1.5 system-ui,sans-serif;color:#1c1c1c;background:#fff;margin:2.5em auto;padding:0 20px;overflow-wrap:break-word}
h1{font-size:1.75em;line-height:1.2;margin:0}
h2{font-size:1.3em;margin:2em 0 .5em;padding-bottom:.2em;border-bottom:1px solid #ddd}
summary{font-size:1em;font-weight:600;margin:1.2em 0 .4em}
summary{cursor:pointer}
p,figcaption{max-width:56em}
.subtitle{font:1.05em ui-monospace,monospace;color:#555;margin:.4em 0 1em}
.warning{background:#fff6e5;border-left:4px solid #e69f00;padding:.5em .9em}
nav a{color:#0072b2;text-decoration:none;margin-right:1.4em;display:inline-block}
dl{display:grid;grid-template-columns:fit-content(55%) 1fr;gap:.15em 1.5em}
dt{color:#666}
dd{margin:0;overflow-wrap:anywhere}
pre{background:#f6f6f6;padding:.8em 1em;overflow-x:auto;font-size:13px}
/* A shadow at the right shows that there is more to scroll to. */
.table{overflow-x:auto;margin:.6em 0;background:linear-gradient(to left,#fff 60%,#fff0) right/40px 100% no-repeat local,linear-gradient(to left,#0005,#0000) right/14px 100% no-repeat}
table{border-collapse:collapse;font-size:12.5px;font-variant-numeric:tabular-nums;border-block:1.5px solid #333}
th,td{padding:.22em .45em;text-align:right;white-space:nowrap}
th{border-bottom:1px solid #333;font-weight:600}
.label{text-align:left}
tbody tr:nth-child(even){background:#1b365d0a}
figure{margin:.8em 0;break-inside:avoid}
svg{max-width:100%;height:auto;vertical-align:top;margin-bottom:8px}
figcaption,.note{color:#555;font-size:13px}
.note{margin:.3em 0}
.summary td{border-top:1px solid #333}
.hanging td,.hanging th{padding-right:2em}
.hanging span{display:inline-block;width:0}
.hanging tbody tr:nth-child(even){background:none}
.fours{display:grid;grid-template-columns:repeat(4,minmax(0,280px))}
.narrow{display:none}
@media(max-width:1000px){.fours{grid-template-columns:repeat(2,minmax(0,280px))}}
@media(max-width:520px){body{margin:1.2em auto;padding:0 12px}.fours{display:block}.wide{display:none}.narrow{display:inline}}
@media print{nav{display:none}}
)css";

std::string cell_markup(std::string_view cell, bool hanging) {
  const auto [body, tail] = hanging ? split_hanging(cell) : HangingCell{cell, ""};
  const bool negative = body.starts_with('-') && (body == "-Inf" || parse_number(body));
  return (negative ? "−" + escaped(body.substr(1)) : escaped(body)) +
         (tail.empty() ? "" : fmt::format("<span>{}</span>", escaped(tail)));
}

std::string table_cells(const TextTable& table, const std::vector<std::string>& cells,
                        const char* tag) {
  std::string row;
  for (std::size_t c = 0; c < cells.size(); ++c) {
    row += c < table.label_columns
               ? fmt::format(R"(<{0} class="label">{1}</{0}>)", tag, escaped(cells[c]))
               : fmt::format("<{0}>{1}</{0}>", tag, cell_markup(cells[c], table.hanging));
  }
  return row;
}

/// `draw` makes the SVG of a width.
template <class Draw>
std::string at_each_width(int width, const Draw& draw) {
  if (width < 1.2 * phone_width) return draw(width);
  return fmt::format(R"(<span class="wide">{}</span><span class="narrow">{}</span>)", draw(width),
                     draw(phone_width));
}

std::string figure_markup(std::string_view content, std::string_view caption) {
  return fmt::format(
      "<figure>{}{}</figure>\n", content,
      caption.empty() ? "" : fmt::format("<figcaption>{}</figcaption>", escaped(caption)));
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : text) {
    switch (c) {
        // clang-format off
      case '&': result += "&amp;"; break;
      case '<': result += "&lt;"; break;
      case '>': result += "&gt;"; break;
      case '"': result += "&quot;"; break;
      case '\'': result += "&#39;"; break;
      default: result += c;
        // clang-format on
    }
  }
  return result;
}

void HtmlPage::section(std::string_view heading) {
  sections_.emplace_back(heading);
  body_ += fmt::format("<h2 id=\"s{}\">{}</h2>\n", sections_.size(), escaped(heading));
}

void HtmlPage::paragraph(std::string_view text) {
  if (!text.empty()) body_ += fmt::format("<p>{}</p>\n", escaped(text));
}

void HtmlPage::note(std::string_view text) {
  body_ += fmt::format("<p class=\"note\">{}</p>\n", escaped(text));
}

void HtmlPage::warning(std::string_view text) {
  body_ += fmt::format("<p class=\"warning\">{}</p>\n", escaped(text));
}

void HtmlPage::preformatted(std::string_view text) {
  body_ += fmt::format("<pre>{}</pre>\n", escaped(text));
}

void HtmlPage::facts(const std::vector<std::pair<std::string, std::string>>& items) {
  body_ += "<dl>\n";
  for (const auto& [name, value] : items) {
    body_ += fmt::format("<dt>{}</dt><dd>{}</dd>\n", escaped(name), escaped(value));
  }
  body_ += "</dl>\n";
}

void HtmlPage::table(const TextTable& table) {
  body_ += fmt::format("<div class=\"table\"><table{}><thead><tr>{}</tr></thead><tbody>\n",
                       table.hanging ? R"( class="hanging")" : "",
                       table_cells(table, table.header, "th"));
  for (std::size_t r = 0; r < table.rows.size(); ++r) {
    body_ += fmt::format("<tr{}>{}</tr>\n", table.begins_summary(r) ? R"( class="summary")" : "",
                         table_cells(table, table.rows[r], "td"));
  }
  body_ += "</tbody></table></div>\n";
}

void HtmlPage::figure(const std::vector<Plot>& plots, std::string_view caption, int per_row) {
  if (plots.empty()) return;
  std::string content;
  for (const Plot& plot : plots) {
    content += at_each_width(page_width / per_row,
                             [&](int width) { return plot.svg(width, 110 + width / 3); });
  }
  // Neighbours that belong together stay so on a narrower screen.
  if (per_row == 4) content = fmt::format(R"(<div class="fours">{}</div>)", content);
  body_ += figure_markup(content, caption);
}

void HtmlPage::figure(const GraphDrawing& drawing, std::string_view caption) {
  body_ += figure_markup(
      at_each_width(drawing_width, [&](int width) { return drawing.svg(width); }), caption);
}

void HtmlPage::begin_fold(std::string_view heading, bool open) {
  body_ += fmt::format("<details{}><summary>{}</summary>\n", open ? R"( open="")" : "",
                       escaped(heading));
}

void HtmlPage::end_fold() { body_ += "</details>\n"; }

std::string HtmlPage::html() const {
  std::string links;
  for (std::size_t s = 0; sections_.size() > 2 && s < sections_.size(); ++s) {
    links += fmt::format("<a href=\"#s{}\">{}</a>", s + 1, escaped(sections_[s]));
  }
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>{0}</title>\n<style>{1}body{{max-width:{2}px}}</style>\n</head>\n<body>\n"
      "<h1>{0}</h1>\n<p class=\"subtitle\">{3}</p>\n<nav>{4}</nav>\n{5}</body>\n</html>\n",
      escaped(title_), style_sheet, page_width, escaped(subtitle_), links, body_);
}

}  // namespace vrbea::report
