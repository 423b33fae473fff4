"""The repairs that tell the user about a damaged file, or one that is not written."""

from collections.abc import Sequence

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..const import DOMAIN, LOGGER
from ..protocol.typed_input import excerpt

MOST_LISTED = 20


class StoreRepairs:
    """The repairs of one file."""

    def __init__(self, hass: HomeAssistant, key: str, owner: str) -> None:
        """Take the file's name, and what to call its owner."""
        self._hass = hass
        self._key = key
        self._read_only_id = f"read_only_store_{key}"
        self._unwritable_id = f"unwritable_store_{key}"
        self._placeholders = {"owner": owner, "file": f".storage/{key}"}

    @callback
    def async_report_loss(self, copy_key: str, lost: Sequence[tuple[str, ...]]) -> None:
        """Say what was dropped. The repair stays until the user has confirmed it."""
        names = [" / ".join(map(excerpt, path)) or self._key for path in lost]
        LOGGER.warning("Dropped from %s as unreadable: %s", self._key, ", ".join(names))
        listed = [f"- `{name.replace('`', "'")}`" for name in names[:MOST_LISTED]]
        if len(names) > MOST_LISTED:
            listed.append(f"- \N{HORIZONTAL ELLIPSIS} (+{len(names) - MOST_LISTED})")
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            f"damaged_store_{copy_key}",
            data={"store": self._key},
            is_fixable=True,
            is_persistent=True,
            severity=ir.IssueSeverity.WARNING,
            translation_key="damaged_store",
            translation_placeholders=self._placeholders
            | {"copy": f".storage/{copy_key}", "lost": "\n".join(listed)},
        )

    @callback
    def async_report_read_only(self, translation_key: str) -> None:
        """Say why changes are not saved."""
        self._async_report(self._read_only_id, translation_key)

    @callback
    def async_report_unwritable(self) -> None:
        """Say that a write has failed."""
        self._async_report(self._unwritable_id, "unwritable_store")

    @callback
    def _async_report(self, issue_id: str, translation_key: str) -> None:
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            issue_id,
            is_fixable=False,
            severity=ir.IssueSeverity.ERROR,
            translation_key=translation_key,
            translation_placeholders=self._placeholders,
        )

    @callback
    def async_clear_read_only(self) -> None:
        """Withdraw the repair that says why changes are not saved."""
        ir.async_delete_issue(self._hass, DOMAIN, self._read_only_id)

    @callback
    def async_clear_unwritable(self) -> None:
        """Withdraw the repair about a failed write."""
        ir.async_delete_issue(self._hass, DOMAIN, self._unwritable_id)

    @callback
    def async_clear_all(self) -> None:
        """Withdraw every repair about the file."""
        self.async_clear_read_only()
        self.async_clear_unwritable()
        for issue in list(ir.async_get(self._hass).issues.values()):
            if issue.domain == DOMAIN and issue.data == {"store": self._key}:
                ir.async_delete_issue(self._hass, DOMAIN, issue.issue_id)
