import re
from pathlib import Path
from typing import Any

import numpy as np


def test_the_manual_runs() -> None:
    page = (Path(__file__).parents[2] / "docs/python.md").read_text()
    names: dict[str, Any] = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, flags=re.S)), names)
    assert 0.01 < np.abs(names["u"]).max() < 0.5
    assert np.isclose(names["heat"][9], 10) and 400 < names["heat"][-1] < 490
    assert abs(names["lake"].totals()["energy_drift"]) < 1e-14
