import numpy as np
import pytest
import xarray

import ritzscape


def test_a_campaign_has_its_states_as_a_table(campaign):
    frame = campaign.to_dataframe()
    assert list(frame.energy) == sorted(state.energy for state in campaign.states)
    assert (frame.id[0], frame.mass[0], frame.epsilon[0]) == (campaign.best.id, 0.3, 0.04)
    assert campaign.best.energy == pytest.approx(4 * 2**0.5 * 0.04 / 3, rel=1e-3)
    assert campaign.status == "completed"


def test_a_field_comes_with_its_coordinates_and_its_picture(campaign):
    best = campaign.best
    values, labelled = best.to_numpy(), best.to_xarray()
    assert (list(values.shape), values.mean()) == (best.grid, pytest.approx(0.3))
    assert (labelled.name, labelled.dims, float(labelled.x[1])) == ("u", ("x", "y"), 1 / best.grid[0])
    assert best.to_numpy(shape=(20, 10)).shape == (20, 10)
    axes = best.plot()
    assert (axes.get_xlabel(), axes.get_title(), axes.figure.axes[1].get_ylabel()) == ("x", best.name, "u")
    assert best.picture().startswith(b"\x89PNG")
    assert "<img" in best._repr_mimebundle_()["text/html"]


def test_a_formula_between_walls_is_swept_by_an_array(catalog):
    swept = catalog.explore(
        dim=1,
        energy="e^2/2*(grad2(c) + grad2(p)) + (c - p)^2 + (p^2 - 1)^2/4",
        fields={"c": 0.1, "p": "free"},
        parameters={"e": 0.05, "h_wall": np.linspace(0.01, 0.02, 2)},
        walls={"x-": {"energy": "-h_wall*p"}},
        refine={"max_steps": 3000},
        runs=12,
        seed=1,
        method="grid",
    )
    assert set(swept.to_dataframe().h_wall) == {0.01, 0.02}
    fields = swept.states[0].to_xarray()
    assert (list(fields), float(fields.x[0]), fields.c[0] > 0) == (["c", "p"], 0.5 / fields.sizes["x"], True)
    assert len(swept.states[0].plot().lines) == 2
    assert "<svg" in swept.figure()
    with pytest.raises(ritzscape.ConflictError, match="at each point"):
        _ = swept.best


def test_an_array_is_identified_and_kept_as_it_was_given(catalog, campaign):
    moved = np.roll(campaign.best.to_numpy(), (5, 7), (0, 1)).T
    state = catalog.import_field(moved, epsilon=0.04)
    assert state == campaign.best
    assert np.array_equal(state.run.to_numpy("initial"), moved)
    assert np.abs(state.run.to_numpy() - moved).max() < 1e-3


def test_an_xarray_brings_its_box_its_walls_and_the_order_of_its_axes(catalog):
    keys = {"epsilon": 0.08, "mass": 0.1}
    best = catalog.explore(
        lengths=[1.3, 0.4], boundary=["no-flux", "periodic"], runs=2, seed=1, method="grid", **keys
    ).best
    assert catalog.import_field(best.to_xarray().transpose("y", "x"), **keys) == best


def test_a_field_that_is_not_steady_gives_a_warning_or_is_a_start(catalog):
    wave = 0.8 * np.cos(2 * np.pi * np.arange(128) / 128)
    with pytest.warns(UserWarning, match="not a steady state"):
        state = catalog.import_field(wave, epsilon=0.04, mass=0, as_is=True)
    started = catalog.explore(dim=1, epsilon=0.04, mass=0, runs=1, seed=1, start=[wave, "u=cos(2*pi*x)"])
    assert [run.state_id for run in started.list_runs() if run.own_start] == [state.id] * 2


def test_an_xarray_start_from_another_box_is_said_to_be_stretched(catalog):
    places = np.arange(64) / 32
    wave = xarray.DataArray(0.8 * np.cos(np.pi * places), {"x": places})
    with pytest.warns(UserWarning, match="Its box is 2, so it is stretched to the problem's 1"):
        catalog.explore(dim=1, epsilon=0.04, mass=0, runs=1, seed=1, start=wave)


def test_two_states_are_connected_and_one_is_deepened(catalog, campaign):
    first, second = [state for state in campaign.states if state.stability == "minimizer"][:2]
    search = catalog.connect(first, second, patience=1)
    assert search.route == catalog.path(first, second)
    assert search.route.barrier == search.route.transitions[0].barriers[0] > 0
    assert "<svg" in search.figure()
    before = campaign.runs.total
    assert catalog.deepen(campaign, 1).runs.total == before + 1


def test_a_state_is_followed_onto_another_branch(catalog):
    uniform = catalog.explore(dim=1, epsilon=0.2, runs=1, seed=1, method="grid").best
    followed = catalog.follow(uniform, ("epsilon", 0.2, 0.12)).switch(1)
    assert [(event.kind, event.value) for event in followed.events] == [("bifurcation", pytest.approx(0.5 / np.pi))]
    assert list(followed.branch.morse_index.unique()) == [0, 2]
    assert followed.open(followed.curves[1].branch[3].id).morphology == "lamellar"
    assert "unstable" in followed.figure()


@pytest.mark.parametrize(
    ("ask", "error", "words"),
    [
        (lambda it: it.explore(dim=2, epsilon=0.03, mass=2), ritzscape.InputError, "give one between -1 and 1"),
        (lambda it: it.explore(dim=2, epsilom=0.03), ritzscape.InputError, "epsilon"),
        (lambda it: it.explore(dim=2, epsilon=np.nan), ritzscape.InputError, "epsilon is nan"),
        (lambda it: it.explore(dim=1, energy="grad2(v)", fields={"u": 0}), ritzscape.InputError, r"\^"),
        (lambda it: it.state("s-0"), ritzscape.NotFoundError, "There is no state"),
        (lambda it: it.states(colour="red"), ritzscape.InputError, "Choose from"),
        (lambda it: it.import_field(np.ones(8, complex), epsilon=0.1), ritzscape.InputError, "real numbers"),
    ],
)
def test_an_error_keeps_its_cause_and_remedy(catalog, ask, error, words):
    with pytest.raises(error, match=words):
        ask(catalog)


def test_an_array_is_read_as_a_file_is(catalog, campaign):
    best = campaign.best
    values = best.to_numpy()
    places = np.linspace(0, 1, len(values) + 1)
    repeated = xarray.DataArray(np.pad(values, (0, 1), "wrap"), {"x": places, "y": places})
    assert catalog.import_field(repeated, epsilon=0.04) == best
    assert catalog.import_field(repeated.values, 1, epsilon=0.04) == best
    assert catalog.import_field(np.stack([0 * values] * 5 + [values]), epsilon=0.04, axes="t,x,y", frame="last") == best


@pytest.mark.parametrize(
    ("keys", "words"),
    [({"boundry": "no-flux"}, '"boundary"'), ({"ghost_layer": 1}, '"ghost_layers"'), ({"contact_angle": 60}, "walls=")],
)
def test_an_import_drops_no_key(catalog, campaign, keys, words):
    with pytest.raises(ritzscape.InputError, match=words):
        catalog.import_field(campaign.best.to_numpy(), epsilon=0.04, **keys)


def test_several_fields_between_walls_come_back_by_their_names(catalog):
    keys = {
        "energy": "0.002*(grad2(p) + grad2(c)) + (c - p)^2 + (p^2 - 1)^2/4",
        "fields": {"p": "free", "c": 0.1},
        "walls": {"x-": {"energy": "-0.01*p"}},
    }
    best = catalog.explore(dim=1, runs=2, seed=1, method="grid", **keys).best
    assert catalog.import_field(best.to_xarray(), **keys) == best
    with pytest.raises(ritzscape.InputError, match="an array for each"):
        catalog.import_field(best.to_numpy(), **keys)
