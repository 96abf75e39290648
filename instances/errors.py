"""The one exception for input that cannot be used, and how errors are worded."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input. The message reads "file: place: cause", as far as these are known.

    >>> import hardmarket as hm
    >>> try:
    ...     hm.Buyer("ann", -1, {})
    ... except hm.InputError as error:
    ...     print(error)
    buyer 'ann': budget: -1 is negative
    """

    def at(self, place: object) -> "InputError":
        """The same error, with an enclosing place or the file's name in front."""
        return type(self)(f"{place}: {self}")


class InputWarning(UserWarning):
    """A reader made a choice that the input left open, and says which.

    To refuse such input, call `warnings.simplefilter("error", InputWarning)`.

    >>> import hardmarket as hm
    >>> import warnings
    >>> values = {"ann": {"car": 8, "bus": 3, "total": 11}}
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     hm.market_from_arrays(values, 5).goods
    ('car', 'bus')
    >>> caught[0].category is hm.InputWarning
    True
    """


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put a field's name in front of any InputError."""
    try:
        yield
    except InputError as error:
        raise error.at(place) from None


def quoted(value: object, width: int = 60) -> str:
    """A piece of the input, fit to stand in a one-line message."""
    try:
        text = repr(value) if isinstance(value, str) else " ".join(str(value).split())
    except (ValueError, RecursionError):  # too many digits, or too deep, to print
        text = f"a very large {type(value).__name__}"
    return text if len(text) <= width else text[: width - 3] + "..."


@contextmanager
def sat_interrupts() -> Iterator[None]:
    """python-sat turns Ctrl-C into an error of its own; make it a KeyboardInterrupt again.

    It also leaves the signal blocked, and a handler that would jump into the call that has ended.
    """
    try:
        yield
    except Exception as error:
        if error.args == ("Caught keyboard interrupt",):
            signal.signal(signal.SIGINT, signal.getsignal(signal.SIGINT) or signal.SIG_DFL)
            if hasattr(signal, "pthread_sigmask"):
                signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
            raise KeyboardInterrupt from None
        raise
