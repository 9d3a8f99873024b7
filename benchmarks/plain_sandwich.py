"""The baseline for tables: the script an engineer would write, in the standard library alone.

It reads point, case and six forces, designs two fixed layers as walls, and writes the envelope.
It checks neither its input nor the concrete. Usage: plain_sandwich.py FORCES.csv STEEL.csv
"""

import csv
import sys

LEVER_ARM = 0.250 - 0.035 - 0.047  # m
MM2_PER_KN = 1000 / 435


def wall(nx: float, ny: float, nxy: float) -> tuple[float, float]:
    shear = abs(nxy)
    if nx < -shear:
        return 0.0, max(ny - shear * shear / nx, 0.0)
    if ny < -shear:
        return max(nx - shear * shear / ny, 0.0), 0.0
    return nx + shear, ny + shear


def main(source: str, target: str) -> None:
    steel: dict[str, list[float]] = {}
    with open(source, newline="") as file:
        rows = csv.reader(file)
        next(rows)
        for point, _, *cells in rows:
            nx, ny, nxy, mx, my, mxy = map(float, cells)
            x, y, xy = mx / LEVER_ARM, my / LEVER_ARM, mxy / LEVER_ARM
            bottom = wall(nx / 2 + x, ny / 2 + y, nxy / 2 + xy)
            top = wall(nx / 2 - x, ny / 2 - y, nxy / 2 - xy)
            steel[point] = list(map(max, steel.get(point, (0, 0, 0, 0)), bottom + top))
    with open(target, "w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["point", "asx_bot", "asy_bot", "asx_top", "asy_top"])
        for point, forces in steel.items():
            writer.writerow([point, *(f"{force * MM2_PER_KN:.1f}" for force in forces)])


if __name__ == "__main__":
    main(*sys.argv[1:])
