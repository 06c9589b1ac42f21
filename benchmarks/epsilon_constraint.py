"""The whole front by the ε-constraint method on plain HiGHS, for an LP file and a time limit.

The file's last row is the second objective, with whole values. No second solve breaks ties: a dominated
point is replaced by the next one.
"""

import json
import sys
import time

import highspy


def main() -> None:
    deadline = time.monotonic() + float(sys.argv[2])
    highs, statuses = highspy.Highs(), highspy.HighsModelStatus
    highs.silent()
    highs.readModel(sys.argv[1])
    highs.setOptionValue("mip_rel_gap", 0.0)
    front: dict[int, int] = {}
    while True:
        highs.setOptionValue("time_limit", max(deadline - time.monotonic(), 0.0))
        highs.run()
        if (status := highs.getModelStatus()) != statuses.kOptimal:
            break
        second = front[round(highs.getObjectiveValue())] = round(highs.getSolution().row_value[-1])
        highs.changeRowBounds(highs.getNumRow() - 1, -highspy.kHighsInf, second - 1)
    print(json.dumps({"front": list(front.items()), "complete": status == statuses.kInfeasible}))
