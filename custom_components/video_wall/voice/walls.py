"""The walls that an assistant may operate, and which of them a name means."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
import re

from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.components.media_player.const import ATTR_INPUT_SOURCE
from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN, Platform
from homeassistant.core import HomeAssistant, State, callback
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)

from ..const import CONF_MEMBERS, DOMAIN
from ..protocol.typed_input import caseless, excerpt
from ..sources.matching import normalize_speech
from .speech import DeclinedError

ASSIST = "conversation"
"""The name under which entities are exposed to Assist."""

ANY_WALL = ("wall", "video wall", "LED wall", "screen", "大屏", "大屏幕", "屏幕")
"""What people call the only wall that they have, or the one in an area."""
ALL_WALLS = (
    *(
        f"{all_} {walls}"
        for all_ in ("all", "all the", "all of the", "both")
        for walls in ("walls", "video walls", "screens")
    ),
    *("every wall", "every screen"),
    *(
        f"{all_}{walls}"
        for all_ in ("所有", "所有的", "全部")
        for walls in ("大屏", "大屏幕", "屏幕")
    ),
)
_ANY_WALL = {"", *map(normalize_speech, ANY_WALL)}
_ALL_WALLS = {"all", *map(normalize_speech, ALL_WALLS)}
_WALL_AT_END = re.compile(f"的?({'|'.join(sorted(_ANY_WALL - {''}))})$")


def _is_whole_screen(entity: er.RegistryEntry) -> bool:
    return entity.unique_id == f"{entity.config_entry_id}_screen"


@dataclass(frozen=True)
class ExposedWall:
    """The media player of a unit, a whole line or a group."""

    hass: HomeAssistant = field(compare=False)
    entity_id: str
    entry: er.RegistryEntry = field(compare=False)
    state: State = field(compare=False)

    @property
    def name(self) -> str:
        """What an answer calls it."""
        return self.state.name

    @property
    def names(self) -> list[str]:
        """What it answers to."""
        return er.async_get_entity_aliases(self.hass, self.entry)

    @property
    def area(self) -> ar.AreaEntry | None:
        """Its own area, or else its device's."""
        device = dr.async_get(self.hass).async_get(self.entry.device_id or "")
        area_id = self.entry.area_id or (device.area_id if device else None)
        return ar.async_get(self.hass).async_get_area(area_id or "")

    @property
    def area_names(self) -> list[str]:
        """What its area answers to."""
        return [area.name, *area.aliases] if (area := self.area) else []

    @property
    def is_whole(self) -> bool:
        """Whether it stands for all of its config entry: a whole line or a group."""
        return _is_whole_screen(self.entry)

    @property
    def source(self) -> str | None:
        """The input that it is on now. The player hides that while the wall is dark."""
        select = self.own(Platform.SELECT, "source")
        if select and select.state not in (STATE_UNKNOWN, STATE_UNAVAILABLE):
            return select.state
        player = self.hass.states.get(self.entity_id) or self.state
        return player.attributes.get(ATTR_INPUT_SOURCE)

    @property
    def members(self) -> list[str]:
        """The IDs of a group's devices. Any other wall has none."""
        entries = self.hass.config_entries
        entry = entries.async_get_entry(self.entry.config_entry_id or "")
        return list(entry.data.get(CONF_MEMBERS, ())) if entry else []

    @property
    def scenes(self) -> list[er.RegistryEntry]:
        """The presets of its line or group. A unit has only those saved from it."""
        entries = er.async_entries_for_config_entry(
            er.async_get(self.hass), self.entry.config_entry_id or ""
        )
        return [
            e
            for e in entries
            if e.domain == Platform.SCENE
            and not e.disabled
            and (self.is_whole or e.device_id == self.entry.device_id)
        ]

    @property
    def freeze_switches(self) -> list[State]:
        """Its own, or those of a group's members."""
        return self._freeze_switches_among(self._entities)

    @property
    def unit_freeze_switches(self) -> list[State]:
        """The same, with those of the units of each whole line."""
        registry, entities = er.async_get(self.hass), self._entities
        for whole in filter(_is_whole_screen, tuple(entities)):
            line = whole.config_entry_id or ""
            entities += er.async_entries_for_config_entry(registry, line)
        return self._freeze_switches_among(entities)

    @property
    def _entities(self) -> list[er.RegistryEntry]:
        return [
            entry
            for device_id in self.members or [self.entry.device_id or ""]
            for entry in er.async_entries_for_device(er.async_get(self.hass), device_id)
        ]

    def _freeze_switches_among(self, entities: list[er.RegistryEntry]) -> list[State]:
        return [
            state
            for entry in entities
            if entry.platform == DOMAIN
            and entry.unique_id.endswith("_freeze")
            and (state := self.hass.states.get(entry.entity_id))
        ]

    @property
    def is_at_zero(self) -> bool:
        """Whether its brightness is 0 now."""
        level = self.own(Platform.NUMBER, "brightness")
        return level is not None and level.state in ("0", "0.0")

    def own(self, platform: Platform, key: str) -> State | None:
        """Return the state of another of its entities, if it has that one."""
        identifier = self.entry.unique_id.removesuffix("_screen")
        return self._state_of(platform, f"{identifier}_{key}")

    def of_line(self, platform: Platform, key: str) -> State | None:
        """Return the state of an entity that its whole line has."""
        return self._state_of(platform, f"{self.entry.config_entry_id}_{key}")

    def _state_of(self, platform: Platform, unique_id: str) -> State | None:
        registry = er.async_get(self.hass)
        entity_id = registry.async_get_entity_id(platform, DOMAIN, unique_id)
        return self.hass.states.get(entity_id) if entity_id else None


@callback
def async_exposed_walls(
    hass: HomeAssistant, assistant: str | None
) -> list[ExposedWall]:
    """Return the walls that an assistant may see. Without one, that is all."""
    registry = er.async_get(hass)
    return [
        ExposedWall(hass, state.entity_id, entry, state)
        for state in hass.states.async_all(Platform.MEDIA_PLAYER)
        if (entry := registry.async_get(state.entity_id))
        and entry.platform == DOMAIN
        and (not assistant or async_should_expose(hass, assistant, state.entity_id))
    ]


def widest(walls: Iterable[ExposedWall]) -> list[ExposedWall]:
    """Leave out the units whose whole line is among the walls."""
    walls = list(walls)
    lines = {wall.entry.config_entry_id for wall in walls if wall.is_whole}
    return [w for w in walls if w.is_whole or w.entry.config_entry_id not in lines]


def listed(walls: Iterable[ExposedWall]) -> str:
    """Return the names of some walls, to be read out."""
    return ", ".join(wall.name for wall in widest(walls))


def find_walls(
    exposed: Sequence[ExposedWall],
    name: str = "",
    area: str = "",
    speaker_area_id: str = "",
) -> list[ExposedWall]:
    """Return the walls that were meant, or raise `DeclinedError`.

    A name is tried as a wall's, as an area's, as "all walls", as "the wall", and as
    "the lobby wall". Where several fit, the one in the speaker's area is meant.
    """
    if not exposed:
        raise DeclinedError("no_screens")
    walls = _in_area(exposed, area) if area else list(exposed)
    spoken = normalize_speech(name)
    if not (fitting := _called(walls, name)):
        if in_area := _in_area(walls, name):
            return in_area
        if walls and (spoken in _ALL_WALLS or (area and not name)):
            return walls
        if spoken in _ANY_WALL:
            # Groups are made of the other walls, so they are no second wall.
            fitting = widest([w for w in walls if not w.members] or walls)
        elif (bare := _WALL_AT_END.sub("", spoken)) != spoken:
            fitting = _called(walls, bare) or widest(_in_area(walls, bare))
    if not fitting:
        unknown = excerpt(" ".join(filter(None, (area, name))))
        raise DeclinedError("no_such_wall", name=unknown, options=listed(exposed))
    nearby = [w for w in fitting if w.area and w.area.id == speaker_area_id]
    if len(chosen := nearby or fitting) == 1:
        return chosen
    if spoken in _ANY_WALL:
        raise DeclinedError("which_screen", options=listed(exposed))
    options = (f"{w.name} ({w.area.name})" if w.area else w.name for w in fitting)
    raise DeclinedError("several_walls", name=excerpt(name), options=", ".join(options))


def _called(walls: Sequence[ExposedWall], name: str) -> list[ExposedWall]:
    return _matching({wall: wall.names for wall in walls}, name)


def _in_area(walls: Sequence[ExposedWall], name: str) -> list[ExposedWall]:
    return _matching({wall: wall.area_names for wall in walls}, name)


def _matching[T](names: dict[T, list[str]], spoken: str) -> list[T]:
    """Return what has a name as it is spelt, or else what has one that sounds so."""
    for normalize in (caseless, normalize_speech):
        if (wanted := normalize(spoken)) and (
            found := [it for it, its in names.items() if wanted in map(normalize, its)]
        ):
            return found
    return []


def find_scene(wall: ExposedWall, preset: str) -> er.RegistryEntry:
    """Return the scene of a wall's preset, or raise `DeclinedError`."""
    scenes = {scene.entity_id: scene for scene in wall.scenes}
    names = {
        entity_id: [
            name
            for name in (scene.original_name, scene.name, *scene.aliases)
            if isinstance(name, str)
        ]
        for entity_id, scene in scenes.items()
    }
    # A preset's own name goes before another's alias.
    own = {entity_id: its[:1] for entity_id, its in names.items()}
    if len(found := _matching(own, preset) or _matching(names, preset)) == 1:
        return scenes[found[0]]
    raise DeclinedError(
        "no_such_preset" if scenes else "no_presets",
        device=wall.name,
        name=excerpt(preset),
        options=", ".join(its[0] for its in names.values()),
    )
