"""One made-up problem in every layout."""

LAYOUTS = {
    "pisinger": "3 10\n9 6\n11 5.5\n13 9\n",
    "pisinger with a solution": "3 10\n9 6\n11 5.5\n13 9\n0 0 1\n",
    "pisinger csv": "made_up_1\nn 3\nc 10\nz 13\ntime 0.00\n1,9,6,0\n2,11,5.5,0\n3,13,9,1\n-----\n",
    "pisinger csv from 0": "n 3\nc 10\nz 13\ntime 0.00\n0,9,6,0\n1,11,5.5,0\n2,13,9,1\n",
    "kplib": "\n3\n10\n\n9 6\n11 5.5\n13 9\n",
    "jooken": "3\n1 9 6\n2 11 5.5\n3 13 9\n10\n",
    "jooken from 0": "3\n0 9 6\n1 11 5.5\n2 13 9\n10\n",
    "or-library": "1\n3 1 13\n9 11 13\n6 5.5 9\n10\n",
    "or-library on one line": "1 3 1 13 9 11 13 6 5.5 9 10\n",
    "or-library in a column": "1\n3\n1\n13\n9\n11\n13\n6\n5.5\n9\n10\n",
    "or-library without a count": "3 1 13\n9 11 13\n6 5.5 9\n10\n",
    "mknap2": "1 3\n9 11 13\n10\n6 5.5 9\n\n13\n",
    "mknap2 without the optimum": "1 3\n9 11 13\n10\n6 5.5 9\n",
    "mknap2 with remarks": "// Made up\n1 3 // sizes\n9 11 13\n10\n6 5.5 9\n\n13\n\nMADE UP 1\n\nok\n",
    "mknap2 under prose": "Read me\n2 28\n+++\nproblem A.DAT\n+++\n1 3\n9 11 13\n10\n6 5.5 9\n13\n+++\n",
    "json": '{"profits": [9, 11, 13],\n"weights": [6, 5.5, 9],\n"capacity": 10}\n',
}
CONFLICTS = "4 3 10\n9 0 13 4\n6 5 9 2\n1 2\n4 3\n1 4\n"
SYNERGIES = "r_4_50_1\n4\n9 0 13 4\n7 0 0\n-3 0\n8\n\n0\n10\n6 5 9 2\n\nComments\n\nDensity : 50.00 %\n"
PABULIB = """META
key;value
description;Made up; for tests
num_projects;3
num_votes;3
budget;120,5
PROJECTS
project_id;cost;votes;name;category;selected
a;70;1;"Bench; green";parks;1
b;50;3;Total;parks;0
c;60;2;;roads;1
VOTES
voter_id;vote;points
1;a,b;5,1
2;b,c;1,2.5
3;c,b;3,1
"""

RETYPED = {
    "clean": str.encode,
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "spaced": lambda text: ("\n " + text.replace(" ", " \t ").replace("\n", "  \n\n ")).encode(),
    "no last line end": lambda text: text.strip().encode(),
}
