"""How solution quality changes with noise. Needs the `ibm` extra.

Run: python -m tests.benchmarks.noise
"""

import numpy as np
from joblib import Parallel, delayed

from qcircuit_qts import AerBackend, paper_case, solve
from qcircuit_qts.backends.aer import readout_noise


def with_readout_error(error, algorithm, seed):
    backend = AerBackend(noise_model=readout_noise(error))
    options = {"algorithm": algorithm, "backend": backend, "seed": seed, "iterations": 1000}
    return solve(paper_case("III", 500), prove=False, **options).profit


def main():
    print("| readout error | ae-qts | guided |\n| ---: | ---: | ---: |")
    for error in (0, 0.005, 0.02, 0.05, 0.2):
        means = (
            np.mean(Parallel(-1)(delayed(with_readout_error)(error, algorithm, seed) for seed in range(6)))
            for algorithm in ("ae-qts", "guided")
        )
        print(f"| {error:.1%} | {' | '.join(f'{mean:.1f}' for mean in means)} |", flush=True)

    print("\n| backend | mean profit | seconds |\n| --- | ---: | ---: |")
    for backend in ("aer", "fake_manila", "fake_torino"):
        options = {"algorithm": "ae-qts", "backend": backend, "iterations": 100}
        results = [solve(paper_case("III", 100), seed=seed, **options) for seed in range(3)]
        profit, seconds = np.mean([(result.profit, result.seconds) for result in results], axis=0)
        print(f"| {backend} | {profit:.1f} | {seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main()
