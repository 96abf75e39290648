"""3-dimensional matching to makespan, after Lenstra, Shmoys and Tardos: 2 against a gap of 3."""

from typing import Any

import z3

import hardmarket as hm

LONG = 2


class PerfectMatching(hm.Problem[hm.MatchingInstance, Any]):
    kind = hm.MatchingInstance

    def constraints(self, given: hm.MatchingInstance) -> hm.Mip:
        once = [(dict.fromkeys(map(str, held), 1), "==", 1) for held in given.holders.values()]
        return hm.Mip(map(str, range(len(given.triplets))), once)


class Makespan(hm.Problem[Any, Any]):
    maximise = False

    def constraints(self, jobs: dict[str, dict[int, int]]) -> Any:  # times by job and machine
        model, end = z3.Optimize(), z3.Real("end")
        on = {(job, at): z3.Bool(f"{job} on {at}") for job in jobs for at in jobs[job]}
        model.add(end >= 0, *(z3.PbEq([(on[job, at], 1) for at in jobs[job]], 1) for job in jobs))
        for machine in dict.fromkeys(at for _, at in on):
            times = {key: z3.RealVal(jobs[key[0]][machine]) for key in on if key[1] == machine}
            model.add(z3.Sum([z3.If(on[key], time, 0) for key, time in times.items()]) <= end)
        model.minimize(end)
        return model


def forward(given: hm.MatchingInstance) -> object:  # a machine for each triplet
    return {
        f"{side}.{label}.{copy}": dict.fromkeys(held, 1 if side else LONG)
        for (side, label), held in given.holders.items()
        for copy in range(1 if side else len(held) - 1)
    }


reduction = hm.Reduction("3-dimensional matching to makespan", forward, problem=PerfectMatching(),
                         target=Makespan(), bound=lambda _: 2, gap=lambda _: 3)  # fmt: skip
