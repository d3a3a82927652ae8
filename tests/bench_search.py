"""The search of bench/peers/plans.py, on made-up errors for which every plan can be tried."""

import math
import unittest

import plans
from plans import Forecast, Plan

ALLOWED = 1e-6
ORDERS = [2, 4, 8, 12, 14, 16]


def forecast(order: int, n: int) -> Forecast:
    error, flops = (14 / n) ** order, 6.0 * order
    if error >= ALLOWED:
        return Forecast(error, flops, {})
    room = ALLOWED - error
    counts = {"auto": 40 * n, "rk4": 800 * room**-0.25, "leapfrog": 300 * room**-0.5}
    found = {m: Plan(m, order, n, math.ceil(e), flops * n * n) for m, e in counts.items()}
    return Forecast(error, flops, found)


class Search(unittest.TestCase):
    def test_it_finds_the_cheapest_plan_of_each_method(self) -> None:
        found = plans.search(forecast, ORDERS, ALLOWED)
        every = [p for o in ORDERS for n in range(o, 200) for p in forecast(o, n).plans.values()]
        for method in ("auto", "rk4", "leapfrog"):
            best = min((p for p in every if p.method == method), key=lambda p: p.work)
            self.assertEqual(plans.finalists(found, [method])[0], best)

    def test_it_runs_no_hopeless_grid(self) -> None:
        def watched(order: int, n: int) -> Forecast:
            self.assertLess(n, 64)
            return forecast(order, n)

        self.assertEqual(min(p.order for p in plans.search(watched, ORDERS, ALLOWED)), 12)

    def test_peers_get_whole_vectors_and_both_integrators(self) -> None:
        finalists = plans.finalists(plans.search(forecast, ORDERS, ALLOWED), plans.STAGES)
        self.assertIn(("rk4", 16, 40), [(p.method, p.order, p.n) for p in finalists])
        self.assertEqual([p.method for p in finalists].count("leapfrog"), 1)

    def test_a_forecast_is_corrected_either_way(self) -> None:
        for start in (900, 1000, 1200):
            steps = plans.fewest_steps(lambda s: ALLOWED * (1000 / s) ** 4, start, 4, ALLOWED)
            self.assertIn(steps, range(1000, 1006))

    def test_unstable_steps_are_not_chosen(self) -> None:
        steps = plans.fewest_steps(
            lambda s: 0.9 * ALLOWED if s >= 100 else math.inf, 105, 4, ALLOWED
        )
        self.assertIn(steps, range(100, 104))


if __name__ == "__main__":
    unittest.main()
