"""Turns the client's errors into translated ones."""

from collections.abc import Callable, Coroutine, Mapping
from functools import wraps
from typing import Any, Concatenate, Protocol

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers.translation import async_get_cached_translations

from .const import DOMAIN
from .labels import SourceLabels
from .protocol import InvalidRequestError, Source, VideoWallError


class Subject(Protocol):
    """What a message needs to know of the entity that it is about."""

    hass: HomeAssistant
    labels: SourceLabels

    @property
    def device_name(self) -> str:
        """What the user calls the device."""


def local_text(
    hass: HomeAssistant, path: str, placeholders: Mapping[str, object]
) -> str:
    """Return one of the integration's strings in Home Assistant's language."""
    category, key = path.partition(".")[0], f"component.{DOMAIN}.{path}"
    strings = async_get_cached_translations(
        hass, hass.config.language, category, DOMAIN
    )
    return strings.get(key, key).format(**placeholders)


def _placeholders(entity: Subject, error: VideoWallError) -> dict[str, str]:
    def text(value: object) -> str:
        if isinstance(value, Source):
            return entity.labels[value]
        if isinstance(value, tuple | list):
            return ", ".join(map(text, value))
        if isinstance(value, VideoWallError):
            path = f"exceptions.{value.reason}.message"
            return local_text(entity.hass, path, _placeholders(entity, value))
        return str(value)

    details = {name: text(value) for name, value in error.details.items()}
    return {"device": entity.device_name, **details}


def translate_errors[E: Subject, **P, R](
    func: Callable[Concatenate[E, P], Coroutine[Any, Any, R]],
) -> Callable[Concatenate[E, P], Coroutine[Any, Any, R]]:
    """Decorate a command whose first argument is the entity that it acts on."""

    @wraps(func)
    async def wrapper(entity: E, /, *args: P.args, **kwargs: P.kwargs) -> R:
        try:
            return await func(entity, *args, **kwargs)
        except VideoWallError as err:
            invalid = isinstance(err, InvalidRequestError)
            raise (ServiceValidationError if invalid else HomeAssistantError)(
                translation_domain=DOMAIN,
                translation_key=err.reason,
                translation_placeholders=_placeholders(entity, err),
            ) from err

    return wrapper
