#include "read/text/unsupported.hpp"

#include <array>
#include <set>

#include "read/text/words.hpp"

namespace vrbea::read {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view start;
  std::string_view advice;
};

constexpr std::string_view zipped =
    "a workbook or a zip archive, which cannot be read from a pipe or through gzip.";
constexpr std::string_view workbook =
    "an .xls workbook, or one with a password. Save the sheet as .xlsx without one, or as CSV "
    "(File "
    "> Save As > CSV UTF-8).";
constexpr std::string_view r_data =
    "an R data file. Load it in R and export the network as CSV: write.csv(as.matrix(net), "
    "\"network.csv\") for a statnet network, or write_graph(g, \"network.graphml\", \"graphml\") "
    "for igraph.";
constexpr std::string_view compressed =
    "compressed, but not by gzip. Decompress it first; if it is an R data file, export the network "
    "from R with write.csv(as.matrix(net), \"network.csv\").";
constexpr std::string_view json = "JSON. Export the network as GraphML or as an edge list in CSV.";
constexpr std::string_view markup =
    "XML or HTML, but not GraphML. Export the network as GraphML or as an edge list in CSV.";
constexpr std::string_view graphviz =
    "in Graphviz's language. Convert it with gv2gml, or export an edge list in CSV.";

constexpr std::array binary_kinds{
    Signature{"PK\x03\x04", zipped},
    Signature{"\xd0\xcf\x11\xe0", workbook},
    Signature{"RDX2\n", r_data},
    Signature{"RDX3\n", r_data},
    Signature{"RDA2\n", r_data},
    Signature{"RDA3\n", r_data},
    Signature{"X\n\0\0\0"sv, r_data},
    Signature{"A\n3\n26", r_data},
    Signature{"BZh91AY", compressed},
    Signature{"\xfd\x37zXZ", compressed},
    Signature{"\x28\xb5\x2f\xfd", compressed},
    Signature{"<stata_dta>", "a Stata file. Export it as CSV with `export delimited`."},
    Signature{"$FL2", "an SPSS file. Export it as CSV."},
    Signature{"MATLAB 5.0 MAT", "a MATLAB file. Export the matrix as CSV with writematrix."},
    Signature{"\x93NUMPY", "a NumPy array. Export it as CSV with numpy.savetxt."},
    Signature{"PAR1\x15", "a Parquet file. Export it as CSV."},
    Signature{"\x89HDF", "an HDF5 file, not a network. `vrbea report` reads stored results."},
    Signature{"%PDF-", "a PDF document, not a network."},
};

/// In lower case and without white space.
constexpr std::array text_kinds{
    Signature{"{\"", json},
    Signature{"[{", json},
    Signature{"[[", json},
    Signature{"<?xml", markup},
    Signature{"<!doctype", markup},
    Signature{"<html", markup},
    Signature{"<gexf", markup},
    Signature{"graph{", graphviz},
    Signature{"graphg{", graphviz},
    Signature{"strictgraph", graphviz},
    Signature{"digraph", graphviz},
    Signature{"/*", graphviz},
    Signature{"leda.graph", "a LEDA file. Export the network as GraphML."},
    Signature{"nodedef>", "a GDF file. Export the network as GraphML."},
    Signature{"*nodedata", "a VNA file. Export the network in UCINET's DL or Pajek's format."},
    Signature{"versionhttps://git-lfs", "a Git LFS pointer. Fetch the file with `git lfs pull`."},
};

}  // namespace

void refuse_unsupported_bytes(const Input& input, std::string_view start) {
  for (const Signature& kind : binary_kinds) {
    if (start.starts_with(kind.start)) input.fail(0, "this is {}", kind.advice);
  }
}

void refuse_unsupported_text(const Input& input) {
  std::string start = lowered(input.text().substr(0, 200));
  std::erase_if(start, is_space);
  for (const Signature& kind : text_kinds) {
    if (start.starts_with(kind.start)) input.fail(0, "this is {}", kind.advice);
  }
}

void refuse_lgl(const Input& input) {
  constexpr int most_rows = 300;
  if (!input.text().starts_with("# ")) return;
  std::string_view text = input.text();
  std::string_view node;
  std::set<std::string_view> neighbours;
  bool recurs = false;
  for (int row = 0; row < most_rows && !text.empty(); ++row) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(line.size() + 1);
    const std::string_view first = line.substr(0, line.find(' '));
    if (std::ranges::count(line, ' ') > 1 || first == node) return;
    if (line.starts_with("# ")) {
      node = line.substr(2);
      recurs = recurs || neighbours.contains(node);
    } else {
      neighbours.insert(first);
    }
  }
  if (!recurs) return;
  input.fail(0, "this seems to be in igraph's format LGL. Export the network as GraphML. {}",
             input.remedy("--format edgelist if the lines with # are comments"));
}

}  // namespace vrbea::read
