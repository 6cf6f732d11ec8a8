"""Where the parts of a curve's picture go. The page draws them as SVG."""

import math
from dataclasses import dataclass
from typing import Any

WIDTH, HEIGHT = 420, 250
LEFT, RIGHT, TOP, BOTTOM = 58, 402, 22, 208  # the edges of the plot
_PREFIXES = ("", "k", "M", "bn", "tn")


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    step: float
    start: float  # where `low` is drawn
    end: float

    @classmethod
    def around(cls, values: list[float], start: float, end: float) -> "Axis":
        """With about five round steps, which are whole if the values are."""
        low, high = float(min(values)), float(max(values))
        span = max(high - low, abs(high) * 1e-9) if high > low else abs(high) or 1
        power = 10.0 ** math.floor(math.log10(span / 5))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= span / 5)
        step = max(step, 1) if all(isinstance(value, int) for value in values) else step
        first, last = math.floor(low / step), math.ceil(high / step)
        return cls((first - (first == last)) * step, (last + (first == last)) * step, step, start, end)

    def place(self, value: float) -> float:
        return round(self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start), 1)

    def ticks(self) -> list[tuple[float, str]]:
        values = [
            self.low + index * self.step for index in range(round((self.high - self.low) / self.step) + 1)
        ]
        largest = max(abs(self.low), abs(self.high))
        thousands = min(int(math.log10(largest)) // 3, len(_PREFIXES) - 1) if largest >= 10_000 else 0
        return [(self.place(value), _short(value, thousands, self.step)) for value in values]


def chart(curve: dict[str, Any], today: float) -> dict[str, Any]:
    """Today's capacity always has a profit, so there is at least one point."""
    across = Axis.around([capacity for capacity, _ in curve["points"]], LEFT, RIGHT)
    up = Axis.around([profit for _, profit in curve["points"] if profit is not None], BOTTOM, TOP)
    points = [
        {
            "x": across.place(capacity),
            "y": up.place(profit),
            "capacity": capacity,
            "profit": profit,
            "proven": proven,
        }
        for (capacity, profit), proven in zip(curve["points"], curve["proven"], strict=True)
        if profit is not None
    ]
    # A plan stays possible at any larger capacity, so the line holds its level until the next point.
    path = f"M{points[0]['x']} {points[0]['y']}" + "".join(
        f"H{point['x']}V{point['y']}" for point in points[1:]
    )
    return {
        "across": across.ticks(),
        "up": up.ticks(),
        "points": points,
        "path": path,
        "today": across.place(today),
    }


def _short(value: float, thousands: int, step: float) -> str:
    return "0" if abs(value) < step / 1000 else f"{value / 1000**thousands:,.10g}{_PREFIXES[thousands]}"
