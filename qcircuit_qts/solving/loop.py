"""The one loop that runs every search on every backend (Algorithm 1)."""

import math
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Any, Protocol, cast

import numpy as np

from qcircuit_qts import backends
from qcircuit_qts._shared import checks
from qcircuit_qts._shared.arrays import Angles, Bits, Scores, Seed
from qcircuit_qts.backends.base import OutOfTime, serving
from qcircuit_qts.errors import InputError, Interrupted, NothingFound, SearchError
from qcircuit_qts.solving.methods import METHODS
from qcircuit_qts.solving.result import Result


class Search(Protocol):
    """Proposes selections and learns from their scores. One that has qubits also has `angles`."""

    def ask(self) -> Bits: ...

    def tell(self, bits: Bits, scores: Scores) -> None: ...


class Judge(Protocol):
    def evaluate(self, bits: Bits) -> Scores:
        """Repair the selections in place, and score them."""

    def selection(self, row: Bits) -> Bits:
        """A copy of one evaluated row, with a bit for every item."""


@dataclass(frozen=True)
class Progress:
    """What a callback is given after each iteration. It may return True to stop the search."""

    iteration: int
    profit: float  # the best so far
    seconds: float
    angles: Angles | None  # per item, after this iteration's rotation; None without qubits


Callback = Callable[[Progress], object]


class Run:
    """One run of an algorithm: its random numbers, its backend, its clock and the best so far."""

    def __init__(
        self, algorithm: str, settings: dict[str, Any], backend: Any, seed: Seed, n_bits: int
    ) -> None:
        self.algorithm = algorithm
        self.settings = settings
        self.seed = checks.seed_number(seed)
        self.backend = (
            backends.resolve(backend, self._stream(1)) if METHODS[algorithm].measures_qubits else None
        )
        self.best = np.zeros(n_bits, np.int8)
        self.stopped = "done"
        self._gains: list[tuple[int, float]] = []
        self.iteration = self._evaluations = 0
        self._search: Search | None = None
        self._spent_before = self._spent()
        self.started = time.perf_counter()

    @cached_property
    def rng(self) -> np.random.Generator:
        return self._stream(0)

    @property
    def best_score(self) -> float:
        return self._gains[-1][1] if self._gains else -math.inf

    def plain_search(self, n_bits: int) -> Search:
        """This run's algorithm, which must be a search over plain bits."""
        build, population = METHODS[self.algorithm].load(), self.settings["population"]
        if self.backend is None:
            return cast(Search, build(n_bits, self.rng, population))
        return cast(Search, build(n_bits, self.backend, population, self.settings["delta_theta"]))

    @property
    def deadline(self) -> float:
        """As a reading of `time.perf_counter`."""
        return self.started + float(self.settings.get("time_limit") or math.inf)

    def execute(
        self, work: Callable[[], None], report: Callable[[], Result | None], spent: float = 0
    ) -> Result:
        """Do the work and report. If it is cut short, the exception carries the best so far.

        `report` gives None if no allowed selection is known. `spent` is seconds of preparation that count.
        """
        self.started, remark = time.perf_counter() - spent, ""
        try:
            with serving(self.backend, self.deadline):
                work()
        except OutOfTime as late:
            self.stopped, remark = "time_limit", f" {late}".rstrip()
            if str(late):
                warnings.warn(str(late), stacklevel=2)
        except (InputError, NothingFound):
            raise
        except (KeyboardInterrupt, Exception) as cause:
            interrupted = isinstance(cause, KeyboardInterrupt)
            self.stopped = "interrupted" if interrupted else "failed"
            message = f"The search failed after iteration {self.iteration}: {type(cause).__name__}: {cause}"
            notes = getattr(cause, "__notes__", [])  # such as what became of a device's job
            error = Interrupted(*cause.args) if interrupted else SearchError(" ".join([message, *notes]))
            error.result = report()
            raise error from cause
        if (result := report()) is None:
            raise SearchError(
                f"The time ran out before any selection that obeys the rules was found.{remark}"
            )
        return result

    def offer(self, selection: Bits, score: float) -> None:
        """Take a selection from a method that does not iterate, if it is the best so far."""
        self._evaluations += 1
        if score > self.best_score:
            self.best, self._gains = selection, [(0, score)]

    def iterate(
        self,
        search: Search,
        judge: Judge,
        callback: Callback | None,
        *,
        to_profit: Callable[[Any], float] = float,
        forbidden: float | None = None,
        is_settled: Callable[[], bool] | None = None,
    ) -> None:
        """Measure, repair, score and rotate, until a limit is reached or the problem `is_settled`.

        A selection that scores `forbidden` or less is never the best so far.
        """
        self._search = search
        last, deadline = self.settings["iterations"], self.deadline
        best_score, profit = -math.inf if forbidden is None else forbidden, -math.inf
        for iteration in count():
            bits = search.ask()
            scores = judge.evaluate(bits)
            self.iteration, self._evaluations = iteration, self._evaluations + len(bits)
            top = scores.argmax()
            if scores[top] > best_score or (iteration == 0 and forbidden is None):
                best_score = scores[top].item()
                self.best = judge.selection(bits[top])
                profit = to_profit(best_score) if callback else profit  # exact, and so not cheap
                self._gains.append((iteration, best_score))
            search.tell(bits, scores)

            now = time.perf_counter()
            answer = callback and callback(Progress(iteration, profit, now - self.started, self._angles()))
            if is_settled and is_settled():
                self.stopped = "bound"
            elif answer is True or answer is np.True_:
                self.stopped = "callback"
            elif iteration == last:
                self.stopped = "iterations"
            elif time.perf_counter() >= deadline:
                self.stopped = "time_limit"
            else:
                continue
            return

    def result(self, profit: float, to_profit: Callable[[Any], float], **findings: Any) -> Result:
        """`profit` is the exact worth of the answer; `to_profit` converts the earlier scores."""
        gains = self._gains or [(0, 0)]
        levels = [min(to_profit(score), profit) for _, score in gains]
        if findings.get("found_by") != "proof" or not self._gains:
            levels[-1] = profit
        history: list[float] = []
        for level, until in zip(levels, [at for at, _ in gains[1:]] + [self.iteration + 1], strict=True):
            history += [level] * (until - len(history))
        history[-1] = profit  # a better selection from the proof shows only at the end
        jobs, bits = (now - before for now, before in zip(self._spent(), self._spent_before, strict=True))
        return Result(
            algorithm=self.algorithm,
            backend=self.backend.name if self.backend else None,
            seed=self.seed,
            settings=self.settings,
            profit=profit,
            stopped=self.stopped,
            iterations=self.iteration,
            evaluations=self._evaluations,
            last_improvement=gains[-1][0],
            history=history,
            jobs=jobs,
            measured_bits=bits,
            seconds=time.perf_counter() - self.started,
            angles=self._angles(),
            **findings,
        )

    def _stream(self, index: int) -> np.random.Generator:
        """Not the seed's own stream, so a case made from the same seed is unrelated to its search."""
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=(index,)))

    def _angles(self) -> Angles | None:
        return getattr(self._search, "angles", None)

    def _spent(self) -> tuple[int, int]:
        return (self.backend.jobs, self.backend.measured_bits) if self.backend else (0, 0)
