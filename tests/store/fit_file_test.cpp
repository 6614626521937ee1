#include "store/fit_file.hpp"

#include <cmath>

#include "report/fit_report.hpp"
#include "store/files.hpp"
#include "support/error.hpp"

namespace vrbea::store {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

FitRecord awkward_record() {
  FitRecord record{.network = plain_network(Graph(3, {{0, 2}, {1, 2}})), .formula = "edges + x"};
  Attribute& attribute = record.network.nodes.attributes.emplace_back("a/b");
  for (const char* value : {"é", "", "<b>"}) attribute.push_back(value);
  record.network.edge_covariates["."] = DyadValues(3, {{{0, 1}, 2.5}});
  record.options = {.start = {0.1, 1e-300}, .seed = UINT64_MAX, .epsilon = 0.25};
  record.fit = {.method = Method::mele_zhu,
                .scale = Scale::paper,
                .status = Status::unreliable,
                .message = "why",
                .names = {"edges", "x"},
                .observed = {2, 0.5},
                .start = {0, missing},
                .estimate = {1.0 / 3, -HUGE_VAL},
                .covariance = {4, missing, missing, missing},
                .dyads = 3,
                .diagnostics = {{"z", 0.5}, {"a", std::int64_t{7}}, {"m", "text"}},
                .warnings = {"take care"},
                .trace = {{"step", "F"}, {1, 2, 3, 4, 5, 6}},
                .mc_error = {0.25, missing},
                .null_loglik = -1.5,
                .draws = {{"chain", "edges", "x"}, {1, -2, 0.5}}};
  return record;
}

TEST_F(Files, AFitComesBackWhole) {
  const FitRecord record = awkward_record();
  write_fit_file(path, record);
  const FitRecord back = read_fit_file(path);
  EXPECT_EQ(report::fit_json(back, report::Detail::full),
            report::fit_json(record, report::Detail::full));
  EXPECT_EQ(back.fit.draws.values, record.fit.draws.values);
  EXPECT_EQ(back.network.graph, record.network.graph);
  EXPECT_EQ(back.network.nodes.ids, record.network.nodes.ids);
  EXPECT_EQ(back.network.nodes.attributes, record.network.nodes.attributes);
  EXPECT_EQ(back.network.edge_covariates, record.network.edge_covariates);
  EXPECT_EQ(back.options.start, record.options.start);
  EXPECT_EQ(back.options.epsilon, 0.25);
  EXPECT_EQ(back.options.objective, std::nullopt);
  EXPECT_EQ(back.fit.trace.values, record.fit.trace.values);
  EXPECT_THAT(report::fit_json(back), HasSubstr(R"("estimate": "-Inf",
      "se": null)"));
}

// Release 0.1.0 reads version 1, and would take any network for an undirected one.
TEST_F(Files, OnlyAnotherTypeOfNetworkNeedsTheSecondVersion) {
  for (const GraphType type : {GraphType{}, {.directed = true}, {.first_mode = 2}}) {
    FitRecord record = awkward_record();
    record.network.graph = Graph(3, {{2, 0}, {1, 2}}, type);
    record.network.edge_covariates["."] = DyadValues(3, {{{2, 1}, 2.5}}, type.directed);
    write_fit_file(path, record);
    EXPECT_EQ(hdf5::open(path, fit_format).integer("format_version"), type == GraphType{} ? 1 : 2);
    const Network back = read_fit_file(path).network;
    EXPECT_EQ(back.graph, record.network.graph);
    EXPECT_EQ(back.edge_covariates, record.network.edge_covariates);
  }
}

TEST_F(Files, WhatAnOlderReleaseWouldMisreadNeedsTheThirdVersion) {
  const auto version_with = [&](void (*change)(FitRecord&)) {
    FitRecord record = awkward_record();
    change(record);
    write_fit_file(path, record);
    return hdf5::open(path, fit_format).integer("format_version");
  };
  EXPECT_EQ(version_with([](FitRecord& it) { it.network.missing = {{0, 1}}; }), 3);
  EXPECT_EQ(version_with([](FitRecord& it) { it.options.model.constraints = "edges"; }), 3);
  EXPECT_EQ(version_with([](FitRecord& it) { it.fit.names = {"gwesp", "gwesp.decay"}; }), 3);
  EXPECT_EQ(version_with([](FitRecord& it) { it.fit.names[1] = "nodecov.decay"; }), 1);
  EXPECT_EQ(version_with([](FitRecord& it) { it.fit.offset = {false, true}; }), 3);
  EXPECT_EQ(read_fit_file(path).fit.offset, std::vector({false, true}));
}

TEST_F(Files, ACutForeignOrNewerFileIsRefused) {
  const auto refused = [&](const char* cause) {
    EXPECT_THAT([&] { read_fit_file(path); }, ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  refused("No such file");
  write_text_file(path, "from,to\n");
  refused("not an HDF5 file");
  hdf5::NewFile(path, {"other", 1}).commit();
  refused("not one that vrbea wrote");
  hdf5::NewFile(path, {fit_format.name, fit_format.version + 1}).commit();
  refused("Use a newer vrbea");
  hdf5::NewFile(path, fit_format).commit();
  refused("is damaged");
  write_fit_file(path, awkward_record());
  for (std::uintmax_t size = fs::file_size(path) - 1; size > 8; size = size * 3 / 4) {
    fs::resize_file(path, size);
    refused("truncated");
  }
}

TEST_F(Files, AFlippedBitInAnEstimateIsNoticed) {
  const FitRecord record = awkward_record();
  write_fit_file(path, record);
  std::string bytes = contents();
  bytes.at(bytes.find(std::string(reinterpret_cast<const char*>(record.fit.estimate.data()), 8))) ^=
      1;
  write_text_file(path, bytes);
  EXPECT_THAT([&] { read_fit_file(path); }, ThrowsMessage<InputError>(HasSubstr("'estimate'")));
}

}  // namespace
}  // namespace vrbea::store
