"""Runs the seeded random tests for longer than `scripts/test` does."""

from ..simulated import ROOT, child

SEEDS = 16
"""As many as two cores get through in about the time that the last rows take."""
STORY_SHARE = 0.75
"""Stories are slower than the other tests, and get this share of the seeds."""


async def pass_all(seeds: int) -> bool:
    """Return whether they pass. They only get the processor time that is left over."""
    protocol = ("test_property.py", "test_first_contact.py")
    runs = (
        ([f"tests/protocol/{name}" for name in protocol], seeds, 500),
        (["tests/requests/test_random_stories.py"], round(STORY_SHARE * seeds), 200),
    )
    passed = True
    for paths, count, steps in runs:
        command = ["nice", "-n", "19", str(ROOT / "scripts/test"), *paths]
        async with child(*command, f"--seeds={count}", f"--steps={steps}") as tests:
            passed &= await tests.wait() == 0
    return passed
