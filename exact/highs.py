"""HiGHS, set up the same way wherever it is called directly."""

import highspy


def reset_threads() -> None:
    """HiGHS keeps a thread pool between solves, and fails if the next asks for another size."""
    highspy.Highs.resetGlobalScheduler(True)


def new_highs() -> highspy.Highs:
    """A silent solver on one thread."""
    reset_threads()
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    return highs
