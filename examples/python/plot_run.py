"""Runs a scenario, loads its tables into pandas, and plots prices and power.

    python3 plot_run.py community results
"""
import os
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd

if len(sys.argv) < 3:
    sys.exit("Give a scenario and a folder for its results, then any options of 'transactive run'.")

scenario, folder, options = sys.argv[1], Path(sys.argv[2]), sys.argv[3:]
program = os.environ.get("TRANSACTIVE", "transactive")
try:
    run = subprocess.run([program, "run", scenario, "--csv", folder, *options], stdout=subprocess.DEVNULL, check=False)
except FileNotFoundError:
    sys.exit(f"There is no program '{program}'. Install the tool, or set TRANSACTIVE to its path.")
if run.returncode != 0:
    sys.exit(run.returncode)


def table(name: str) -> pd.DataFrame:
    # Ids stay text, even ones such as 007 or NA.
    return pd.read_csv(folder / name, converters={"id": str})


unit = table("totals.csv").loc[0, "unit"]
power = table("set-points.csv").pivot_table(index="round", columns="kind", values="power", aggfunc="sum")
if (folder / "buses.csv").exists():
    prices = table("buses.csv").pivot(index="round", columns="id", values="price")
else:
    prices = table("rounds.csv").set_index("round")[["price"]]

figure, (above, below) = plt.subplots(2, sharex=True, figsize=(9, 6), layout="constrained")
prices.plot(ax=above, drawstyle="steps-post", ylabel=f"price per {unit}h", legend=len(prices.columns) <= 10)
power.plot(ax=below, drawstyle="steps-post", ylabel=f"{unit} supplied")
figure.savefig(folder / "run.png")

print(prices.mean().rename("mean price").round(3).to_string())
print(f"The plot is in {folder / 'run.png'}.")
