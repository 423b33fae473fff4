"""Whether a reply that does not name its page can be believed."""

from custom_components.video_wall.protocol.lvp.read_history import ReadHistory
from custom_components.video_wall.protocol.unit.pages import Page

ONE, OTHER = Page(0, {}, None), Page(5, {}, None)


def sightings_needed(history, start):
    for count in range(1, 99):
        history.add(ONE, start + count / 100).reply = b"news"
        if history.proves(ONE, b"news", doubling=False):
            return count
    return None


def test_news_is_read_twice():
    assert sightings_needed(ReadHistory(lambda *_: True), 0) == 2


def test_each_unanswered_read_of_another_page_can_still_come_twice():
    for start, confusable, needed in ((0, True, 4), (0, False, 2), (3, True, 2)):
        history = ReadHistory(lambda *_, confusable=confusable: confusable)
        history.add(OTHER, 0)
        assert sightings_needed(history, start) == needed
