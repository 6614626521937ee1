#include <memory>

#include <fmt/format.h>

#include "app/save/outputs.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "report/fit_report.hpp"
#include "report/study_report.hpp"
#include "support/error.hpp"

namespace vrbea::cli {
namespace {

struct ReportFlags {
  std::string path;
  bool csv = false;
  bool estimates = false;
  bool latex = false;
  bool json = false;
  bool diagnostics = false;
  std::string html;
};

void print(std::string_view text) { fmt::print("{}", text); }

void report_fit(const ReportFlags& flags) {
  const store::FitRecord record = store::read_fit_file(flags.path);
  const Fit& fit = record.fit;
  const auto detail = flags.diagnostics ? report::Detail::full : report::Detail::brief;
  if (!flags.html.empty()) return store::write_text_file(flags.html, report::fit_html(record));
  if (flags.json) return print(report::fit_json(record, detail));
  print_warnings(fit.warnings);
  if (flags.csv || flags.estimates) return print(report::fit_csv(fit));
  print(flags.latex ? report::fit_latex(record) : report::fit_text(record, detail));
}

void report_study(const ReportFlags& flags) {
  const store::StudyRecord record = store::read_study_file(flags.path);
  if (flags.json) throw InputError("--json is for a fit. For a study, use --csv or --estimates.");
  if (flags.diagnostics) throw InputError("--diagnostics is for a fit, and this is a study.");
  if (!flags.html.empty()) return store::write_text_file(flags.html, report::study_html(record));
  if (!flags.csv && !flags.estimates && !flags.latex) return print(report::study_text(record));
  print_warnings(report::study_warnings(report::StudyView(record)));
  if (flags.estimates) return report::estimates_csv(record, print);
  print(flags.csv ? report::summary_csv(record) : report::study_latex(record));
}

int run_report(const ReportFlags& flags) {
  if (flags.csv + flags.estimates + flags.latex + flags.json + !flags.html.empty() > 1) {
    throw InputError("choose one of --csv, --estimates, --latex, --json and --html.");
  }
  if (!flags.html.empty()) app::require_text_output(flags.html);
  if (store::hdf5::format_of(flags.path) == store::fit_format.name) {
    report_fit(flags);
  } else {
    report_study(flags);
  }
  return exit_status::success;
}

}  // namespace

Command report_command() {
  const auto flags = std::make_shared<ReportFlags>();
  return {.name = "report",
          .summary = "Show a study, finished or not, or a saved fit",
          .example = "vrbea report study.h5 --html study.html",
          .arguments = {{"FILE", "FILE.h5", "The --out file of study or fit", into(flags->path)},
                        {"--csv", "", "Print the summaries as CSV: a row per cell and term",
                         into(flags->csv)},
                        {"--estimates", "", "Print the estimates as CSV: a row per fit and term",
                         into(flags->estimates)},
                        {"--latex", "", "Print LaTeX tables", into(flags->latex)},
                        {"--json", "", "Print a fit as 'fit --json' does", into(flags->json)},
                        diagnostics_argument(flags->diagnostics),
                        {"--html", "FILE", "Write one self-contained page with tables and figures",
                         into(flags->html)}},
          .run = [flags](const mpi::Communicator&) { return run_report(*flags); }};
}

}  // namespace vrbea::cli
