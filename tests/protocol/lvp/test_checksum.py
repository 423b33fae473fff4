"""Which last byte a unit is sent."""

from custom_components.video_wall.protocol.lvp.checksum import ChecksumChooser


def fruitless(chooser, count, so_far):
    forms = []
    for _ in range(count):
        forms.append(chooser.is_model_byte(so_far=so_far))
        chooser.note(understood=False)
    return forms


def test_every_third_fruitless_frame_has_the_other_form():
    assert fruitless(ChecksumChooser(), 6, so_far=False) == [False, False, True] * 2
    assert fruitless(ChecksumChooser(), 3, so_far=True) == [True, True, False]


def test_form_that_has_worked_is_kept_through_an_outage():
    chooser = ChecksumChooser()
    for _ in range(3):
        chooser.note(understood=True)
    assert not any(fruitless(chooser, 9, so_far=False))
