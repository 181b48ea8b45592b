import matplotlib
import pytest

import ritzscape

matplotlib.use("Agg")


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("catalogs") / "with a space"


@pytest.fixture(scope="session")
def catalog(folder):
    with ritzscape.open(folder, threads=2) as opened:
        yield opened


@pytest.fixture(scope="session")
def campaign(catalog):
    return catalog.explore(dim=2, epsilon=0.04, mass=0.3, runs=8, seed=1, method="grid")
