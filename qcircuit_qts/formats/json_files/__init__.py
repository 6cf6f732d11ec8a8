"""Problems and results as JSON. docs/layouts.md describes the format."""

from qcircuit_qts.formats.json_files.problems import problem_draft, problem_text, read_json
from qcircuit_qts.formats.json_files.results import result_from, result_text
from qcircuit_qts.formats.json_files.syntax import is_json, parse

__all__ = ["is_json", "parse", "problem_draft", "problem_text", "read_json", "result_from", "result_text"]
