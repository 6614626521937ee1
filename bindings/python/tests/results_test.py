"""Fits, their draws and their tables. A dyad-independent model is a logistic regression."""

import io
import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.special import expit, logit
from scipy.stats import norm

import vrbea


def logistic(ties, *columns, offset=0):
    """The estimate, its covariance and the log-likelihood, by Newton's method."""
    design = np.column_stack([np.ones(len(ties)), *columns])
    theta = np.zeros(design.shape[1])
    for _ in range(30):
        p = expit(design @ theta + offset)
        covariance = np.linalg.inv(design.T * (p * (1 - p)) @ design)
        theta += covariance @ design.T @ (ties - p)
    return theta, covariance, np.log(np.where(ties, p, 1 - p)).sum()


def close(expected):
    return pytest.approx(np.asarray(expected), rel=1e-6, abs=1e-9)


@pytest.fixture(scope="module")
def fit(data):
    return vrbea.fit(data.graph, "edges + nodematch('team') + nodecov('x')")


def test_results_follow_statsmodels(data, fit):
    columns = data.same_team[data.upper], np.add.outer(data.x, data.x)[data.upper]
    theta, covariance, loglik = logistic(data.ties[data.upper], *columns)
    se = np.sqrt(np.diag(covariance))
    assert list(fit.params.index) == ["edges", "nodematch.team", "nodecov.x"]
    assert np.array([fit.params, fit.bse, fit.tvalues]) == close([theta, se, theta / se])
    assert fit.pvalues.to_numpy() == close(2 * norm.sf(abs(theta / se)))
    assert fit.cov_params().to_numpy() == close(covariance)
    assert fit.conf_int(0.2).to_numpy().T == close(norm.interval(0.8, theta, se))
    assert (fit.nobs, fit.df_model, fit.df_resid, fit.converged) == (276, 3, 273, True)
    assert np.array([fit.llf, fit.llnull, fit.aic, fit.bic]) == close(
        [loglik, -276 * np.log(2), 6 - 2 * loglik, 3 * np.log(276) - 2 * loglik]
    )


def test_offsets_and_constraints(data):
    sums = np.add.outer(data.x, data.x)[data.upper]
    fit = vrbea.fit(data.graph, "edges + offset(nodecov('x'))", offset_coef=[0.5])
    theta, _, _ = logistic(data.ties[data.upper], offset=0.5 * sums)
    assert fit.params.to_numpy() == close([*theta, 0.5])
    assert fit.conf_int().iloc[1].isna().all()

    within = data.ties * data.same_team
    expected = logit(data.ties[data.upper][data.same_team[data.upper]].mean())
    apart = {"apart": ~data.same_team}
    barred = vrbea.fit(
        within, "edges + offset(edgecov('apart'))", edgecov=apart, offset_coef=-np.inf
    )
    assert barred.params.to_numpy() == close([expected, -np.inf])
    blocks = vrbea.fit(within, "edges", nodes=data.nodes, constraints="blockdiag('team')")
    assert blocks.params.to_numpy() == close([expected])


@pytest.mark.filterwarnings("ignore:.*its start")
def test_a_failed_fit_says_so_everywhere(data):
    with pytest.warns(vrbea.ConvergenceWarning, match="DO NOT RELY"):
        failed = vrbea.fit(data.graph, "edges + triangle", schedule="paper", outer_steps=1)
    assert not failed.converged
    assert failed.status in repr(failed)
    assert "DO NOT RELY" in failed._repr_html_()
    with pytest.warns(vrbea.ConvergenceWarning):
        failed.conf_int()


def test_tables_and_pages_keep_text_as_text(data):
    nodes = data.nodes.rename(columns={"x": "<i>50%"})
    fit = vrbea.fit(data.ties, "edges + nodecov('<i>50%')", nodes=nodes)
    summary = fit.summary()
    assert "nodecov.<i>50%" in str(summary)
    assert r"50\%" in summary.as_latex()
    assert pd.read_csv(io.StringIO(summary.as_csv()))["estimate"].to_numpy() == close(fit.params)
    assert "<table" in summary._repr_html_()
    assert "<svg" in fit.report().html
    for shown in (fit, summary, fit.report(), fit.gof(10), vrbea.compare(fit)):
        assert "<i>" not in shown._repr_html_()


def test_fits_are_compared_saved_and_loaded(data, fit, tmp_path):
    small = vrbea.fit(data.graph, "edges")
    table = vrbea.compare({"Null & void": small, "Full": fit})
    assert table.criteria["aic"].to_dict() == {"Null & void": small.aic, "Full": fit.aic}
    assert r"Null \& void" in table.as_latex()
    assert "Model 2" in str(vrbea.compare(small, fit))
    assert "Model 2" in vrbea.compare([small, fit]).as_csv()
    with pytest.raises(vrbea.InputError, match="network"):
        vrbea.compare(fit, vrbea.fit(data.digraph, "edges"))

    fit.save(tmp_path / "fit.h5")
    for again in (vrbea.load(tmp_path / "fit.h5"), pickle.loads(pickle.dumps(fit))):
        assert again.table.equals(fit.table)
        draws = again.simulate(seed=1)
        assert vrbea.stats(draws[0], "edges")["edges"] == draws.stats["edges"][0]
    with pytest.raises(vrbea.InputError, match="no-such.h5"):
        vrbea.load("no-such.h5")


def test_draws_are_objects_like_the_network(data):
    types = [k < 14 for k in range(24)]
    for source, model, options in [
        (data.graph, "edges + nodematch('team')", {}),
        (igraph.Graph.from_networkx(data.digraph), "edges + nodeocov('x')", {}),
        (igraph.Graph.Bipartite(types, []), "edges + b1star(2)", {}),
        (data.ties, "edges + kstar(2)", {}),
        (sparse.csr_array(data.arcs), "edges + ostar(2)", {}),
        (pd.DataFrame(data.two_mode, data.ids[:10], data.ids[10:]), "edges + b1star(2)", {}),
        (pd.DataFrame(data.arcs, data.ids, data.ids), "edges + ostar(2)", {}),
        (nx.to_pandas_edgelist(data.graph), "edges + nodecov('x')", {"nodes": data.nodes}),
    ]:
        draws = vrbea.simulate(source, model, [-1.5, 0.05], 2, seed=1, **options)
        assert type(draws[1]) is type(source)
        assert vrbea.stats(draws[1], model, **options).to_numpy() == close(draws.stats.iloc[1])
    assert (nx.to_numpy_array(data.graph) == data.ties).all()


def test_draws_centre_on_the_observed_statistics(fit):
    stats = fit.simulate(400, networks=False, seed=1).stats
    assert (abs(stats.mean() - fit.table["observed"]) < 4 * stats.sem()).all()
    assert fit.simulate(5, params=[-5, 0, 0], seed=1).stats["edges"].mean() < 8
    first = fit.simulate(3)
    assert fit.simulate(3, seed=first.seed).stats.equals(first.stats)
    assert not fit.simulate(3).stats.equals(first.stats)


def test_coefficients_named_in_another_order_get_a_warning(fit):
    fit.simulate(params=fit.params, seed=1)
    with pytest.warns(vrbea.VrbeaWarning, match="taken by position"):
        fit.simulate(params=fit.params[::-1], seed=1)


def test_draws_keep_the_constraints(data):
    (bounded,) = vrbea.simulate(data.arcs, "edges", [0], constraints="bd(maxout=2)", seed=1)
    assert bounded.sum(axis=1).max() == 2
    for constraints in ("degrees", "blocks('team', levels2=1)"):
        with pytest.raises(vrbea.InputError, match="simulate\\("):
            vrbea.simulate(data.graph, "triangle", [0], constraints=constraints)
    (fixed,) = vrbea.fit(data.ties, "triangle", constraints="degrees", loglik=False).simulate(
        seed=1
    )
    assert (fixed.sum(axis=1) == data.ties.sum(axis=1)).all()


def test_goodness_of_fit_and_figures(data, fit):
    gof = fit.gof(20)
    degree = gof["degree"]["observed"]
    assert list(gof) == ["degree", "esp", "distance", "model"]
    assert degree.tolist() == np.bincount(data.ties.sum(axis=0), minlength=len(degree)).tolist()
    assert "20 simulated networks" in str(gof)
    assert "<svg" in gof.page.html

    figure = gof.plot()
    figure.savefig(io.BytesIO())
    drawn = figure.axes[0].lines[0].get_ydata()
    assert drawn.tolist() == degree.tolist()[: len(drawn)] and drawn.sum() == 24
    assert fit.plot().lines[0].get_xdata() == close(fit.params)
    assert len(vrbea.fit(data.arcs, "edges").gof(10).plot().axes) == 6


def test_a_study_loads_as_data_frames(tmp_path, monkeypatch, ranks):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plan.toml").write_text(
        'model = "edges + triangle"\nsizes = [20]\ntruths = [[-1, 0]]\nreplications = 6\n'
        '[[estimators]]\nlabel = "NA"\nmethod = "mple"\n'
        '[[estimators]]\nlabel = "=1"\nmethod = "vrbea"\n'
    )
    study = vrbea.study("plan.toml", "study.h5", ranks=ranks)
    estimates = vrbea.load_study("study.h5").estimates
    assert len(estimates) == 6 * 2 * 2
    assert set(estimates["estimator"]) == {"NA", "=1"}
    means = estimates.groupby(["estimator", "term"], sort=False)["estimate"].mean()
    assert study.summary.set_index(["estimator", "term"])["mean"][means.index].to_numpy() == close(
        means
    )
    assert "&lt;svg" in study._repr_html_()
    with pytest.raises(vrbea.InputError, match="resume=True"):
        vrbea.study("plan.toml", "study.h5")
