"""The checks of a user's rights that Home Assistant does not make for us."""

from collections.abc import Iterable

from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.core import Context, HomeAssistant
from homeassistant.exceptions import Unauthorized, UnknownUser


async def async_user_of(hass: HomeAssistant, context: Context | None) -> User | None:
    """Return the user behind a call. An automation has none."""
    if context is None or not context.user_id:
        return None
    if (user := await hass.auth.async_get_user(context.user_id)) is None:
        raise UnknownUser(context=context)
    return user


def require_control(
    user: User, entity_ids: Iterable[str | None], context: Context | None
) -> None:
    """Refuse a user who may not control each of some entities."""
    for entity_id in entity_ids:
        if not user.permissions.check_entity(entity_id or "", POLICY_CONTROL):
            raise Unauthorized(context, entity_id=entity_id, permission=POLICY_CONTROL)
