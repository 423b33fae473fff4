"""Turns the client's errors into translated ones."""

from collections.abc import Callable, Coroutine
from functools import wraps
import logging
from typing import Any, Concatenate, Protocol

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from ..const import DOMAIN
from ..coordinator import Hub
from ..protocol import Device, InvalidRequestError, Key, Source, VideoWallError
from .wording import local_text, setting_name

_LOGGER = logging.getLogger(__name__)


class ErrorContext(Protocol):
    """What a message needs to know of the entity that it is about."""

    hass: HomeAssistant

    @property
    def hub(self) -> Hub:
        """The line or group that it belongs to."""

    @property
    def device_name(self) -> str:
        """What the user calls the device."""


def _placeholders(
    entity: ErrorContext, error: VideoWallError, device: str
) -> dict[str, str]:
    """Return the texts that fill an error's message, which is about `device`.

    Home Assistant does not nest translations, so a `cause` is filled in here, in the
    server's language. Its key and its own placeholders go along, prefixed with
    `cause.`, so that the card can say it in the language of whoever is looking. So
    do the keys of a list of settings, as `<placeholder>.keys`.
    """

    def text(value: object) -> str:
        if isinstance(value, Source):
            return entity.hub.labels[value]
        for line in entity.hub.lines if isinstance(value, Device) else ():
            if value in line.coordinators:
                return line.coordinators[value].device_name
        if isinstance(value, tuple | list):
            return ", ".join(map(text, value))
        return str(value)

    placeholders = {name: text(value) for name, value in error.details.items()}
    for name, value in error.details.items():
        if isinstance(value, tuple) and all(isinstance(key, Key) for key in value):
            placeholders[f"{name}.keys"] = placeholders[name]
            names = [setting_name(entity.hass, key.name) for key in value]
            placeholders[name] = text(names)
    if isinstance(cause := error.details.get("cause"), VideoWallError):
        # Where several units have failed, the cause is that of the first.
        units = error.details.get("units")
        failed = text(units[0]) if isinstance(units, tuple) else device
        inner = _placeholders(entity, cause, failed)
        path = f"exceptions.{cause.reason}.message"
        placeholders["cause"] = local_text(entity.hass, path, inner)
        placeholders["cause.translation_key"] = cause.reason
        placeholders |= {f"cause.{name}": value for name, value in inner.items()}
    return {"device": device, **placeholders}


def error_text(entity: ErrorContext, error: VideoWallError) -> str:
    """Return an error's message in Home Assistant's language."""
    placeholders = _placeholders(entity, error, entity.device_name)
    return local_text(entity.hass, f"exceptions.{error.reason}.message", placeholders)


def translate_errors[E: ErrorContext, **P, R](
    func: Callable[Concatenate[E, P], Coroutine[Any, Any, R]],
) -> Callable[Concatenate[E, P], Coroutine[Any, Any, R]]:
    """Decorate a command whose first argument is the entity that it acts on."""

    @wraps(func)
    async def wrapper(entity: E, /, *args: P.args, **kwargs: P.kwargs) -> R:
        try:
            return await func(entity, *args, **kwargs)
        except VideoWallError as err:
            _LOGGER.debug("A call to %s has failed: %s", entity.device_name, err)
            invalid = isinstance(err, InvalidRequestError)
            raise (ServiceValidationError if invalid else HomeAssistantError)(
                translation_domain=DOMAIN,
                translation_key=err.reason,
                translation_placeholders=_placeholders(entity, err, entity.device_name),
            ) from err

    return wrapper
