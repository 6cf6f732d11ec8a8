"""A study's folder: what the study is, and every run that has ended."""

import json
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from qcircuit_qts._shared import checks
from qcircuit_qts._shared.arrays import Seed
from qcircuit_qts.errors import InputError
from qcircuit_qts.experiments.parallel import run_trials
from qcircuit_qts.experiments.trials import Record, Trial
from qcircuit_qts.formats.atomic import write_text
from qcircuit_qts.problem.cases import MOST_DECIMALS
from qcircuit_qts.solving.methods import METHODS

FORMAT_VERSION = 2
OnProgress = Callable[[int, int], object]  # runs done, runs in all
_DESCRIPTION, _RUNS = "study.json", "runs.jsonl"
_FIRST_REVISION = 1  # of every algorithm in a study that records none


class Study:
    """Starts a study, or takes up the same one where it stopped. Without a folder, nothing is saved.

    `outputs` are the patterns of the other files that will be written to the folder. `version` is the
    oldest format that can hold this study, so that an older release opens what it can and refuses the rest.
    """

    def __init__(
        self,
        folder: Path | None,
        description: dict[str, Any],
        seed: Seed,
        outputs: Sequence[str],
        version: int = 1,
    ) -> None:
        self._folder = folder
        self._stored = stored_description(folder) if folder else None
        self.seed = study_seed(folder, seed)
        identity = {**description, "seed": self.seed}
        self._description = self._stored or {"format_version": version, **identity, "revisions": {}}
        if folder and self._stored is None:
            for pattern in (_RUNS, *outputs):
                for path in folder.glob(pattern):
                    raise InputError(
                        f"{path} would be overwritten, and belongs to no study. Choose another folder."
                    )
        elif differences := [key for key, value in identity.items() if self._description.get(key) != value]:
            raise InputError(
                f"{folder} holds a different study, with other {' and '.join(differences)} (see its "
                f"{_DESCRIPTION}). Repeat that study's command, or choose another folder."
            )

    def complete(
        self, trials: Sequence[Trial], workers: int | None, scheduler: str | None, progress: OnProgress | None
    ) -> dict[str, Record]:
        """Run the trials that have no record yet, saving each as it ends. Returns all the study's records."""
        records = self._load()
        missing = [trial for trial in trials if trial.key not in records]
        for algorithm in dict.fromkeys(trial.algorithm for trial in missing):
            self._record_revision(algorithm, records)
        report, done = progress or (lambda done, total: None), len(trials) - len(missing)
        report(done, len(trials))
        with closing(run_trials(missing, workers, scheduler)) as finished:
            self._save_description()
            for count, record in enumerate(finished, done + 1):
                self._append(record)
                records[record["key"]] = record
                report(count, len(trials))
        return records

    def _record_revision(self, algorithm: str, records: dict[str, Record]) -> None:
        """Refuse to add runs of an algorithm to those of another revision of it."""
        revisions, current = self._description["revisions"], METHODS[algorithm].revision
        saved = revisions.get(algorithm, _FIRST_REVISION)
        if saved != current and any(algorithm in key.split("/")[1:] for key in records):
            raise InputError(
                f"{self._folder} holds runs of revision {saved} of {algorithm}. This release has revision "
                f"{current}, whose results differ, so it cannot add the missing ones. Nothing was changed. "
                "Finish the study with the release that began it, or run it anew in another folder with "
                f"seed {self.seed}. To keep the other algorithms' runs, copy the folder and delete the lines "
                f'with "/{algorithm}/" from the copy\'s {_RUNS}.'
            )
        self._description = self._description | {"revisions": revisions | {algorithm: current}}
        if current != _FIRST_REVISION:  # a release that knows no revisions must not go on with this study
            self._description["format_version"] = FORMAT_VERSION

    def _save_description(self) -> None:
        if self._folder is None or self._description == self._stored:
            return
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"{self._folder} cannot be made ({error.strerror}). Choose another folder."
            ) from None
        write_text(self._folder / _DESCRIPTION, json.dumps(self._description, indent=2) + "\n")

    def _load(self) -> dict[str, Record]:
        records: dict[str, Record] = {}
        if self._folder and (self._folder / _RUNS).exists():
            with (self._folder / _RUNS).open("rb") as lines:
                for line in lines:
                    try:
                        record = json.loads(line)
                        records[record["key"]] = record
                    except (ValueError, TypeError, KeyError):
                        continue  # torn by a kill: that run is simply made again
        return records

    def _append(self, record: Record) -> None:
        if self._folder:
            with (self._folder / _RUNS).open("a+b") as file:
                file.seek(max(file.tell() - 1, 0))
                after_torn_line = file.read(1) not in (b"", b"\n")
                file.write(
                    b"\n" * after_torn_line + json.dumps(record, separators=(",", ":")).encode() + b"\n"
                )


def study_seed(folder: Path | None, seed: Seed) -> int:
    """Without a seed, a study that is under way keeps the one that it drew."""
    stored = stored_description(folder) if folder and seed is None else None
    return checks.seed_number(stored.get("seed") if stored else seed)


def stored_description(folder: Path) -> dict[str, Any] | None:
    """What the folder says of its study, with what older releases left unsaid. None if it holds no study."""
    path = folder / _DESCRIPTION
    try:
        stored = json.loads(path.read_bytes())
        version = stored["format_version"]
    except FileNotFoundError:
        return None
    except OSError as error:
        raise InputError(f"{folder} cannot hold a study ({error.strerror}). Choose another folder.") from None
    except (ValueError, TypeError, KeyError):
        raise InputError(f"{path} does not describe a study. Choose another folder.") from None
    if version not in (1, FORMAT_VERSION):
        raise InputError(
            f"{path}: format version {version} is unknown to this release. Upgrade qcircuit-qts."
        )
    if stored.get("kind") == "paper":
        stored.setdefault("decimals", MOST_DECIMALS)
    if not isinstance(stored.setdefault("revisions", {}), dict):
        raise InputError(f'{path}: "revisions" must give a number for each algorithm. Restore the file.')
    return dict(stored)
