#include "read/text/input.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <utility>

#include <iconv.h>

#include "read/text/file_bytes.hpp"
#include "read/text/sheet.hpp"
#include "read/text/words.hpp"
#include "support/unicode.hpp"

namespace vrbea::read {
namespace {

using namespace std::string_view_literals;

Line line_at(std::string_view text, std::size_t offset) {
  return 1 + std::count(text.begin(), text.begin() + offset, '\n');
}

/// UTF-16 or UTF-32 by the byte-order mark, or else by the zero bytes of Latin letters; or "".
std::string wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  const std::size_t size = std::min<std::size_t>(bytes.size(), 1024);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < size; ++i) zeros.at(i % 2) += bytes[i] == 0 ? 1 : 0;
  if (4 * zeros[1] > size && zeros[0] == 0) return "UTF-16LE";
  if (4 * zeros[0] > size && zeros[1] == 0) return "UTF-16BE";
  return {};
}

/// The encoding that an XML declaration names, or "".
std::string declared_encoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml")) return {};
  const std::string_view declaration = bytes.substr(0, bytes.substr(0, 200).find("?>"));
  const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (open == std::string_view::npos) return {};
  const std::string_view name = declaration.substr(open + 1, 40);
  return folded(name).starts_with("utf") ? ""
                                         : std::string(name.substr(0, name.find_first_of("\"'")));
}

std::string to_utf8(const Input& input, std::string& bytes, const std::string& encoding,
                    Line first_line = 1) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    input.fail(0, "the encoding {} is not known; `iconv -l` lists those that --encoding takes.",
               shown(encoding));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  std::vector<char> buffer(1 << 16);
  char* from = bytes.data();
  for (std::size_t left = bytes.size(); left > 0;) {
    char* to = buffer.data();
    std::size_t room = buffer.size();
    const bool stuck = iconv(converter.get(), &from, &left, &to, &room) == std::string_view::npos &&
                       errno != E2BIG;
    text.append(buffer.data(), to);
    if (stuck) {
      input.fail(first_line - 1 + line_at(text, text.size()),
                 "the text is neither UTF-8 nor {}. Save it as UTF-8, or name its code page with "
                 "--encoding.",
                 shown(encoding));
    }
  }
  return text;
}

/// Files that were joined or edited may be UTF-8 in part. That part is kept, so that a name is the
/// same in both.
std::string patched_as_windows_1252(const Input& input, std::string_view bytes) {
  std::array<std::string, 128> letters;
  std::string text;
  for (std::size_t at = 0; (at = first_invalid_utf8(bytes)) != std::string_view::npos;
       bytes.remove_prefix(at + 1)) {
    text += bytes.substr(0, at);
    std::string& letter = letters.at(bytes[at] & 0x7f);
    if (letter.empty()) {
      std::string byte(1, bytes[at]);
      letter = to_utf8(input, byte, "WINDOWS-1252", line_at(text, text.size()));
    }
    text += letter;
  }
  return text.append(bytes);
}

std::string decoded(const Input& input, std::string bytes) {
  if (const std::string wide = wide_encoding(bytes); !wide.empty()) {
    bytes = to_utf8(input, bytes, wide);
  }
  if (bytes.find('\0') != std::string_view::npos) {
    input.fail(0, "this is not a text file. Export the network as CSV or GraphML.");
  }
  while (bytes.starts_with("\ufeff")) bytes.erase(0, 3);
  const std::size_t invalid = first_invalid_utf8(bytes);
  if (invalid == std::string_view::npos) return bytes;

  std::string encoding = input.settings().encoding;
  if (encoding.empty()) encoding = declared_encoding(bytes);
  if (!encoding.empty()) return to_utf8(input, bytes, encoding);
  input.warn(
      line_at(bytes, invalid),
      "the text is not UTF-8, and was read as Windows-1252. If names look wrong, give --encoding.");
  return patched_as_windows_1252(input, bytes);
}

/// CRLF and a bare CR become LF, as does the CR CR LF that Python's csv can write on Windows.
void unify_line_ends(std::string& text) {
  if (text.ends_with('\x1a')) text.pop_back();  // DOS marks the end of a file so
  std::size_t kept = std::min(text.find('\r'), text.size());
  for (std::size_t i = kept; i < text.size(); ++i) {
    const bool is_cr = text[i] == '\r';
    if (is_cr && (text[i + 1] == '\n' || (text[i + 1] == '\r' && text[i + 2] == '\n'))) continue;
    text[kept++] = is_cr ? '\n' : text[i];
  }
  text.resize(kept);
  if (!text.ends_with('\n')) text += '\n';
}

}  // namespace

Input::Input(std::string path, NetworkSource settings, std::vector<std::string>& warnings,
             std::string covariate)
    : path_(std::move(path)),
      settings_(std::move(settings)),
      warnings_(warnings),
      covariate_(std::move(covariate)) {
  if (std::optional<Sheet> sheet = read_sheet(*this)) {
    path_ = std::move(sheet->path);
    text_ = std::move(sheet->csv);
    settings_.delimiter = "comma";
    is_sheet_ = true;
  } else {
    text_ = decoded(*this, read_bytes(*this));
    unify_line_ends(text_);
  }
  is_normalized_ = is_surely_normalized(text_);
}

std::pair<std::string_view, std::string_view> Input::given_columns() const {
  const std::string_view both = settings_.columns;
  return {trimmed(both.substr(0, both.find(','))), trimmed(both.substr(both.find(',') + 1))};
}

std::string Input::remedy(std::string_view flags) const {
  if (is_network()) return fmt::format("Give {}.", flags);
  if (lists_missing_) return "Write the missing dyads as a table with the header from,to.";
  return "Write the covariate as a table with the header from,to,value, or as a matrix with row "
         "and column names.";
}

std::string Input::placed(Line line, fmt::string_view cause, fmt::format_args values) const {
  const std::string message = fmt::vformat(cause, values);
  if (line <= 0) return path_ + ": " + message;
  const std::string place = is_sheet_ ? place_in_sheet(*this, line, message) : std::to_string(line);
  return path_ + ":" + place + ": " + message;
}

}  // namespace vrbea::read
