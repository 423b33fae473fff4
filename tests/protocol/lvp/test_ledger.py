"""Whether a reply that does not name its page can be believed."""

from custom_components.video_wall.protocol.lvp.ledger import Ledger
from custom_components.video_wall.protocol.unit.pages import Page

ONE, OTHER = Page(0, {}, None), Page(5, {}, None)


def sightings_needed(ledger, start):
    for count in range(1, 99):
        ledger.add(ONE, start + count / 100).reply = b"news"
        if ledger.proves(ONE, b"news", doubling=False):
            return count
    return None


def test_news_is_read_twice():
    assert sightings_needed(Ledger(lambda *_: True), 0) == 2


def test_each_unanswered_read_of_another_page_can_still_come_twice():
    for start, confusable, needed in ((0, True, 4), (0, False, 2), (3, True, 2)):
        ledger = Ledger(lambda *_, confusable=confusable: confusable)
        ledger.add(OTHER, 0)
        assert sightings_needed(ledger, start) == needed
