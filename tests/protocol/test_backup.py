"""The heading of a backup."""

import pytest

from custom_components.video_wall.protocol import MODELS, InvalidRequestError, backup


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_a_model_goes_by_its_key_or_its_name(model):
    for spelling in (model.key, model.name, f" {model.name.upper()} "):
        heading = {"version": 1, "model": spelling}
        backup.check_heading(heading, model.key)
        for other in MODELS.keys() - {model.key}:
            with pytest.raises(InvalidRequestError) as refusal:
                backup.check_heading(heading, other)
            assert refusal.value.reason == "wrong_model"
