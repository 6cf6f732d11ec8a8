"""Six projects, and ways to put them in a file."""

from qcircuit_qts import read

ITEMS = [
    ("Roof", 410, 300),
    ("Lift", 265, 170),
    ("Lab", 730, 520),
    ("Depot", 155, 90),
    ("Portal", 380, 240),
    ("Fleet", 590, 450),
]
TITLES = ["Project", "NPV", "Cost"]
HEADER = "Project,NPV,Cost\n"


def lines(form="{},{},{}", items=ITEMS):
    return "".join(form.format(*item) + "\n" for item in items)


ALL, FIRST, LAST = lines(), lines(items=ITEMS[:3]), lines(items=ITEMS[3:])


def items_of(problem):
    return list(zip(problem.names, problem.profits.tolist(), problem.weights[0].tolist(), strict=True))


def read_items(path, **options):
    return items_of(read(path, **{"capacity": 1000} | options))
