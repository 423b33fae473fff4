"""Says why a port cannot be used, as an error of the config flow."""

from contextlib import suppress

from homeassistant.components import usb
from homeassistant.core import HomeAssistant
from homeassistant.loader import async_get_integration

from ..const import DOMAIN
from ..protocol.errors import CannotOpenError, VideoWallError
from ..protocol.link import rfc2217
from . import ports

PATH_ERRORS = {
    **dict.fromkeys(("ENOENT", "ENOTDIR", "ENODEV", "ENXIO"), "no_such_port"),
    **dict.fromkeys(("EACCES", "EPERM"), "port_forbidden"),
    **dict.fromkeys(("EISDIR", "ENOTTY"), "not_a_port"),
}
"""By the system's name for the error."""
UNANSWERED = ("TimeoutError", "SerialException")
"""How opening ends if a bridge ignores RFC 2217's negotiation, or refuses it."""


class OtherIntegrationError(CannotOpenError):
    """Another integration is set up on the port."""

    reason = "other_integration"


def error_key(error: VideoWallError, port: str) -> str:
    """Return the form's error for something that went wrong on a port."""
    if type(error) is not CannotOpenError:
        return error.reason
    cause = str(error.details["cause"])
    if "://" not in port:
        return PATH_ERRORS.get(cause, error.reason)
    if port.startswith(rfc2217.SCHEME) and cause in UNANSWERED:
        return "no_rfc2217"
    return "unknown_host" if cause == "gaierror" else "cannot_connect"


async def async_check_unclaimed(hass: HomeAssistant, port: str) -> None:
    """Raise if another integration has a port, which must then not even be tried.

    A proxy's port opens all the same, and closing it cuts the other integration off.
    Many bridges drop the other's connection as soon as there is a new one.
    """
    claims = await usb.async_get_serial_port_consumers(hass, [])

    def find() -> usb.SerialPortConsumer | None:
        wanted = ports.identity(port)
        for name, consumers in claims.items():
            for consumer in consumers:
                with suppress(ValueError):  # The other's URL may be no URL at all.
                    is_other = consumer.active and consumer.domain not in (DOMAIN, None)
                    if is_other and ports.identity(name) == wanted:
                        return consumer
        return None

    if (other := await hass.async_add_executor_job(find)) and other.domain:
        integration = await async_get_integration(hass, other.domain)
        raise OtherIntegrationError(integration=integration.name, title=other.title)
