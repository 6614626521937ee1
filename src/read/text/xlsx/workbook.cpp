#include "read/text/xlsx/workbook.hpp"

#include <algorithm>
#include <filesystem>
#include <map>

#include <fmt/format.h>

#include "read/text/limits.hpp"
#include "read/text/words.hpp"
#include "read/text/xlsx/cell_values.hpp"
#include "read/text/xlsx/xml_part.hpp"
#include "support/error.hpp"

namespace vrbea::read::xlsx {
namespace {

/// A link from one part to another.
struct Relationship {
  std::string type;  ///< the last word of its URI, which the standard's two dialects share
  std::string part;
};
using Relationships = std::map<std::string, Relationship, std::less<>>;  // by id

/// Those of the whole archive if `source` is empty.
Relationships relationships_of(const ZipArchive& archive, const std::filesystem::path& source) {
  const std::filesystem::path folder = source.parent_path();
  const std::string list = folder / "_rels" / (source.filename().string() + ".rels");
  Relationships found;
  if (!archive.has(list)) return found;
  const auto start = [&](const XmlTag& tag) {
    if (tag.name != "Relationship") return;
    const std::string_view type = tag["Type"];
    found[std::string(tag["Id"])] = {std::string(type.substr(type.rfind('/') + 1)),
                                     (folder / tag["Target"]).lexically_normal().relative_path()};
  };
  parse_part(archive, list, {start});
  return found;
}

/// Empty if there is none.
std::string part_of_type(const Relationships& relationships, std::string_view type) {
  for (const auto& [id, relationship] : relationships) {
    if (relationship.type == type) return relationship.part;
  }
  return {};
}

TextColumn read_shared_strings(const ZipArchive& archive, const std::string& part) {
  TextColumn strings;
  RichText text;
  const auto end = [&](std::string_view name, std::string_view content) {
    text.end(name, content);
    if (name == "si") strings.push_back(text.take());
  };
  parse_part(archive, part, {[&](const XmlTag& tag) { text.start(tag); }, end});
  return strings;
}

std::vector<bool> read_date_styles(const ZipArchive& archive, const std::string& part) {
  std::map<std::int64_t, bool> custom;
  std::vector<bool> is_date;
  std::string list;  // other lists have elements of the same names
  const auto start = [&](const XmlTag& tag) {
    if (is_one_of(tag.name, {"numFmts", "cellXfs"})) list = tag.name;
    const std::int64_t id = parse_count(tag["numFmtId"]).value_or(0);
    if (list == "numFmts" && tag.name == "numFmt")
      custom[id] = is_date_format(id, tag["formatCode"]);
    if (list == "cellXfs" && tag.name == "xf")
      is_date.push_back(custom.contains(id) ? custom[id] : is_date_format(id, ""));
  };
  const auto end = [&](std::string_view name, std::string_view /*text*/) {
    if (name == list) list.clear();
  };
  parse_part(archive, part, {start, end});
  return is_date;
}

[[noreturn]] void refuse_archive(const ZipArchive& archive) {
  throw InputError(fmt::format(
      "{}: this is a zip archive, but no .xlsx workbook. Save the sheet as .xlsx or as CSV (File > "
      "Save As > CSV UTF-8), or unzip the archive.",
      archive.path()));
}

}  // namespace

Workbook read_workbook(const ZipArchive& archive) {
  const std::string main = part_of_type(relationships_of(archive, ""), "officeDocument");
  if (!main.ends_with(".xml")) refuse_archive(archive);
  const Relationships parts = relationships_of(archive, main);
  Workbook book;
  const auto start = [&](const XmlTag& tag) {
    if (tag.name == "workbookPr") book.dates_from_1904 |= tag.is_set("date1904");
    if (tag.name == "calcPr") book.uncalculated = tag.is_set("fullCalcOnLoad");
    if (tag.name != "sheet") return;
    const auto found = parts.find(tag["id"]);
    if (found == parts.end()) archive.damaged("the sheet " + shown(tag["name"]) + " is missing");
    const auto& [type, part] = found->second;
    const auto shares_it = [&](const Workbook::Sheet& other) {
      return other.part == found->second.part;
    };
    if (std::ranges::any_of(book.sheets, shares_it))
      archive.damaged("two sheets share their cells");
    if (book.sheets.size() == limits::relations)
      archive.damaged(fmt::format("it has more than {} sheets", limits::relations));
    book.sheets.push_back({.name = cell_text(tag["name"]),
                           .part = type == "worksheet" ? part : "",
                           .hidden = !is_one_of(tag["state"], {"", "visible"})});
  };
  parse_part(archive, main, {start});
  if (book.sheets.empty()) refuse_archive(archive);
  if (const std::string part = part_of_type(parts, "sharedStrings"); archive.has(part))
    book.shared_strings = read_shared_strings(archive, part);
  if (const std::string part = part_of_type(parts, "styles"); archive.has(part))
    book.is_date_style = read_date_styles(archive, part);
  return book;
}

}  // namespace vrbea::read::xlsx
