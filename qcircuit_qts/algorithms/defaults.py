"""The paper's settings."""

import math

POPULATION = 10
ITERATIONS = 1000
DELTA_THETA = 0.01 * math.pi
