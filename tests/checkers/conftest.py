import os

import pytest
from hypothesis import Phase, settings

from checkers.enclosure import ln, power

collect_ignore = ["mutants.py"]

if "MUTANT_UNDER_TEST" in os.environ:  # `make mutants` needs a failure, not the smallest one
    import resource

    settings.register_profile("mutants", settings.get_profile("seeded"), phases=[Phase.generate])
    settings.load_profile("mutants")
    resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))  # some mutants build an endless list

    @pytest.fixture(autouse=True)
    def _forget_what_the_original_computed():
        ln.cache_clear()
        power.cache_clear()
