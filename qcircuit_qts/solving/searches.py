"""The searches over plain bits, by name. They know nothing of knapsacks."""

from qcircuit_qts.algorithms.qts import PaperSearch
from qcircuit_qts.baselines.abc import BeeColony
from qcircuit_qts.baselines.de import DifferentialEvolution
from qcircuit_qts.baselines.ga import GeneticAlgorithm
from qcircuit_qts.baselines.ts import TabuSearch
from qcircuit_qts.solving.loop import Run, Search

_CLASSICAL = {"ga": GeneticAlgorithm, "ts": TabuSearch, "de": DifferentialEvolution, "abc": BeeColony}


def plain_search(run: Run, n_bits: int) -> Search:
    population = run.settings["population"]
    if run.backend is None:
        search: Search = _CLASSICAL[run.algorithm](n_bits, run.rng, population)
        return search
    if run.algorithm == "qea":
        from qcircuit_qts.algorithms.qea import QEA

        return QEA(n_bits, run.backend, population, run.settings["delta_theta"])
    pairs = population // 2 if run.algorithm == "ae-qts" else 1
    return PaperSearch(n_bits, run.backend, population, run.settings["delta_theta"], pairs)
