"""Diagrams of axes, broadcasting and masks, on a table of two rows and three columns."""

import numpy as np
from matplotlib.figure import Figure

from diagrams import pen

TABLE = np.array([[1, 2, 3], [5, 6, 7]])
LIGHT_BLUE, LIGHT_ORANGE, SIDE = "#D5EAF7", "#FBE8BF", 0.55


def axes() -> Figure:
    figure, ax = pen.sheet(3.0)
    pen.cells(ax, (2.2, 2.45), TABLE, SIDE)
    pen.write(ax, (3.0, 2.72), "table, of shape (2, 3)", weight="bold")
    pen.arrow(ax, (3.0, 1.3), (3.0, 0.85), pen.BLUE)
    pen.cells(ax, (2.2, 0.75), TABLE.sum(axis=0) // 2, SIDE, LIGHT_BLUE)
    pen.write(ax, (2.05, 0.48), "table.mean(axis=0)\nthe rows disappear", pen.BLUE, ha="right")
    pen.arrow(ax, (3.95, 1.9), (4.6, 1.9), pen.RED)
    pen.cells(ax, (4.7, 2.45), TABLE.sum(axis=1, keepdims=True) // 3, SIDE, LIGHT_ORANGE)
    pen.write(ax, (5.4, 1.9), "table.mean(axis=1)\nthe columns disappear", pen.RED, ha="left")
    return figure


def cube() -> Figure:
    figure, ax = pen.sheet(3.2)
    blank = np.full(TABLE.shape, "")
    fills = [["white", "white", LIGHT_ORANGE], ["white", "white", "white"]]
    for band in (3, 2, 1, 0):  # from the back to the front
        pen.cells(ax, (2.6 + 0.27 * band, 1.9 + 0.27 * band), blank, SIDE, fills)
    pen.write(ax, (3.8, 2.97), "data, of shape (2, 3, 4)", weight="bold")
    pen.arrow(ax, (2.4, 1.9), (2.4, 0.8), pen.BLUE)
    pen.write(ax, (2.25, 1.35), "axis 0: rows", pen.BLUE, ha="right")
    pen.arrow(ax, (2.6, 0.6), (4.25, 0.6), pen.RED)
    pen.write(ax, (3.42, 0.33), "axis 1: columns", pen.RED)
    pen.arrow(ax, (4.5, 0.7), (5.3, 1.5), pen.INK)
    pen.write(ax, (5.1, 0.95), "axis 2: bands", ha="left")
    pen.write(ax, (5.2, 2.42), "data[0, 2, :] is one pixel,\nwith a value in each band", ha="left")
    return figure


def broadcasting() -> Figure:
    figure, ax = pen.sheet(2.2)
    row = np.array([10, 20, 30])
    parts = [
        (0.7, TABLE, "white", "shape (2, 3)"),
        (3.3, [row, row], [[LIGHT_BLUE], ["white"]], "shape (3,)"),
        (5.9, TABLE + row, "white", "shape (2, 3)"),
    ]
    for left, values, fills, words in parts:
        pen.cells(ax, (left, 1.7), values, SIDE, fills)
        pen.write(ax, (left + 1.5 * SIDE, 1.95), words, weight="bold")
    pen.write(ax, (2.83, 1.15), "+", size=20)
    pen.write(ax, (5.43, 1.15), "=", size=20)
    pen.write(ax, (4.12, 0.3), "the blue row is repeated for every row of the table", pen.BLUE)
    return figure


def mask() -> Figure:
    figure, ax = pen.sheet(1.8)
    chosen = TABLE > 2
    fills = np.where(chosen, LIGHT_ORANGE, "white")
    pen.cells(ax, (0.5, 1.3), TABLE, SIDE, fills)
    pen.cells(ax, (2.9, 1.3), chosen, SIDE, fills)
    pen.cells(ax, (5.5, 1.05), TABLE[chosen], SIDE, LIGHT_ORANGE)
    for x, words in [(1.33, "table"), (3.73, "mask = table > 2"), (6.6, "table[mask]")]:
        pen.write(ax, (x, 1.55), words, weight="bold")
    pen.arrow(ax, (4.7, 0.77), (5.35, 0.77))
    return figure
