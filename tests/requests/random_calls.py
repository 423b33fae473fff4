"""Draws an operator's calls at random: what is called, and what that asks of each unit.

A toggle or a step asks for something that depends on what its entity shows.
"""

from functools import partial

from .calls import (
    BRIGHTNESS,
    CEILING,
    DIMMER,
    LINE,
    SCREEN,
    SOURCE,
    apply_scene,
    partial_backup,
    recall,
    top,
)
from .model import CHOSEN, Call, Kind

SOURCES = {
    "lvp605": {0: "Video 1", 5: "VGA 1", 7: "DVI", 8: "HDMI"},
    "lvp_4_input": {0: "Composite", 3: "VGA", 4: "DVI", 5: "HDMI"},
    "lvp919": {1: "DVI 2", 2: "DVI 1", 4: "HDMI 1", 7: "Video 1"},
    "lvp615": {0: "Video 1", 2: "VGA 1", 4: "HDMI", 5: "DVI"},
    "mcs": {0x11: "S-Video", 0x14: "HDMI", 0x15: "SDI"},
}
ENTITIES = {
    "source": SOURCE,
    "brightness": BRIGHTNESS,
    "color": "number.color",
    "contrast": "number.contrast",
    "pip": "switch.pip",
    "freeze": "switch.freeze",
    "power": "switch.power",
    "preview": "select.preview_source",
}
SETTINGS = {
    "lvp605": ("source", "brightness", "color", "pip", "freeze"),
    "lvp_4_input": ("source", "brightness", "color", "pip", "freeze"),
    "lvp919": ("source", "brightness", "color", "pip"),
    "lvp615": ("source", "brightness"),
    "mcs": ("source", "brightness", "contrast", "pip", "power"),
}
FULL = 255
FADES = (0.5, 2, 6)


def held(unit, name):
    """Return a setting of a simulated unit."""
    if name == "pip":
        return unit.menu == 3 if hasattr(unit, "menu") else unit.pip not in (0, 0x10)
    return (
        bool(getattr(unit, name))
        if name in ("freeze", "power")
        else getattr(unit, name)
    )


def as_state(rig, name, value):
    """Return a setting's value as its entity shows it."""
    if name in ("source", "preview"):
        return SOURCES[rig.bus.model][value]
    return ("off", "on")[value] if isinstance(value, bool) else str(value)


def dimmer_level(rig, place):
    """Return the level that a dimmer shows, or None."""
    if rig.entity_id(DIMMER, place) is None or rig.state(DIMMER, place) not in (
        "on",
        "off",
    ):
        return None
    return level_of(rig, rig.attributes(DIMMER, place)["brightness"] or 0)


def level_of(rig, brightness):
    return brightness and max(1, round(brightness / FULL * top(rig)))


def label(place):
    return "the line" if place == LINE else f"unit {place}"


class RandomCalls:
    """Each of its draws returns a call, and the function that makes it."""

    def __init__(self, rig, dice):
        self.rig = rig
        self.dice = dice
        self.model = rig.bus.model
        self.places = range(1, len(rig.units) + 1)
        self.settings = SETTINGS[self.model]
        self.presets = {}
        self._began_in_take_mode = getattr(rig.unit, "take_mode", False)

    def draw(self):
        draws = {
            self._value: 4,
            self._level: 3,
            self._scene: 1,
            self._dimmer: 3,
            self._toggle: 2,
            self._step: 1,
            self._player: 2 if self.model != "mcs" else 0.7,
            self._fade: 3,
            self._black_out: 0 if self.model == "mcs" else 2,
            self._ceiling: 1,
            self._preset: 3,
            self._restore: 2,
            self._action: 0 if self.model == "lvp615" else 1.5,
        }
        return self.dice.choices(list(draws), list(draws.values()))[0]()

    def value_of(self, name):
        if name == "source":
            return self.dice.choice(list(SOURCES[self.model]))
        if name in ("pip", "freeze"):
            return self.dice.random() < 0.5
        if name == "brightness" and self.dice.random() < 0.15:
            return 0
        return name == "power" or self.dice.randint(1, 64)

    def _place(self, name):
        """Pick the whole line or a unit, of those that have an entity."""
        places = [p for p in (LINE, *self.places) if self.rig.entity_id(name, p)]
        return self.dice.choice(places)

    def _units(self, place):
        return self.places if place == LINE else [place]

    def _each(self, place, **wants):
        return dict.fromkeys(self._units(place), wants)

    def set(self, name, value, place):
        shown = as_state(self.rig, name, value)
        given = value if isinstance(value, bool) else shown
        call = Call(
            f"set {name} of {label(place)} to {shown}",
            self._each(place, **{name: value}),
            refusable=name == "freeze",
        )
        return call, partial(self.rig.set, ENTITIES[name], given, place)

    def _value(self):
        name = self.dice.choice([n for n in self.settings if n != "power"])
        # One unit of a line may refuse freeze, which the error does not single out.
        place = (
            self.dice.choice(self.places)
            if name == "freeze"
            else self._place(ENTITIES[name])
        )
        return self.set(name, self.value_of(name), place)

    def _level(self):
        return self.set(
            "brightness", self.value_of("brightness"), self._place(BRIGHTNESS)
        )

    def _scene(self):
        name, own = (
            self.dice.choice(("brightness", "source")),
            self.dice.choice(self.places),
        )
        values = {
            place: self.value_of(name) for place in self.dice.sample((LINE, own), 2)
        }
        states = [
            ((ENTITIES[name], p), as_state(self.rig, name, v))
            for p, v in values.items()
        ]
        text = " and ".join(f"{label(place)} {state}" for (_, place), state in states)
        # Home Assistant leaves out an entity that shows its state when its turn comes.
        made = {}
        for (entity, place), state in states:
            if LINE in made or self.rig.state(entity, place) != state:
                made[place] = values[place]
        wants = {
            p: {name: values.get(p, values[LINE])}  # Named, even if it is left out.
            for p in self.places
            if made.keys() & {p, LINE}
        }
        return Call(f"a scene sets {name}: {text}", wants), partial(
            apply_scene, self.rig, states
        )

    def dim(self, service, places, levels, transition=0, **data):
        if transition:
            data["transition"] = transition
        text = f"light.{service} {data or ''} on {' and '.join(map(label, places))}"
        wants = {place: {"brightness": level} for place, level in levels.items()}
        data["entity_id"] = [self.rig.entity_id(DIMMER, place) for place in places]
        call = Call(text, wants, fade=transition, waits=not transition)
        return call, partial(
            self.rig.hass.services.async_call, "light", service, data, True
        )

    def _transition(self):
        return self.dice.choice((0, self.dice.choice(FADES)))

    def _dimmer(self):
        place, brightness = self._place(DIMMER), self.dice.randint(1, FULL)
        service, level, data = self.dice.choice(
            (
                ("turn_off", 0, {}),
                ("turn_on", CHOSEN, {}),
                ("turn_on", level_of(self.rig, brightness), {"brightness": brightness}),
            )
        )
        levels = dict.fromkeys(self._units(place), level)
        return self.dim(service, [place], levels, self._transition(), **data)

    def _dimmers(self):
        """Pick one dimmer or a list. The whole line's comes first, and so gives way."""
        return sorted({self._place(DIMMER), self._place(DIMMER)})

    def _toggle(self):
        places = self._dimmers()
        levels = {
            unit: 0 if self.rig.state(DIMMER, place) == "on" else CHOSEN
            for place in places
            for unit in self._units(place)
        }
        self.dice.shuffle(places)
        return self.dim("toggle", places, levels, self._transition())

    def _step(self):
        places, step, levels = self._dimmers(), self.dice.choice((-40, 40)), {}
        for place in places:
            shown = self.rig.attributes(DIMMER, place).get("brightness") or 0
            level = level_of(self.rig, max(0, min(FULL, shown + step)))
            levels |= dict.fromkeys(self._units(place), level)
        self.dice.shuffle(places)
        return self.dim(
            "turn_on", places, levels, self._transition(), brightness_step=step
        )

    def _player(self):
        place = self._place(SCREEN)
        service = self.dice.choice(("turn_on", "turn_off", "toggle"))
        is_off = {p: self.rig.state(SCREEN, p) == "off" for p in (LINE, *self.places)}
        on = is_off[place] if service == "toggle" else service == "turn_on"
        if self.model == "mcs":
            wants = self._each(place, power=on)
        elif on:
            wants = {p: {"brightness": CHOSEN} for p in self._units(place) if is_off[p]}
        else:
            wants = self._each(place, brightness=0, black_out=True)
        call = Call(f"media_player.{service} on {label(place)}", wants, at_once=not on)
        return call, partial(self.rig.call, SCREEN, service, place)

    def _fade(self):
        place, seconds = self._place(SCREEN), self.dice.choice(FADES)
        level = self.dice.choice((0, self.value_of("brightness")))
        data = {"brightness_pct": 100 * level / top(self.rig), "duration": seconds}
        text = f"fade {label(place)} to {level} in {seconds} s"
        call = Call(text, self._each(place, brightness=level), fade=seconds)
        return call, partial(self.rig.action, "fade", place, **data)

    def _black_out(self):
        place, seconds = self._place(SCREEN), self.dice.choice(FADES)
        black = self.rig.state(SCREEN, place) != "off"
        wants = (
            {"brightness": 0, "black_out": True} if black else {"brightness": CHOSEN}
        )
        text = f"black-out {black} on {label(place)} in {seconds} s"
        call = Call(text, self._each(place, **wants), fade=seconds)
        data = {"black": black, "duration": seconds}
        return call, partial(self.rig.action, "black_out", place, **data)

    def _ceiling(self):
        place, percent = self._place(CEILING), self.dice.choice((25, 50, 100, 100))
        text = f"set the ceiling of {label(place)} to {percent}%"
        call = Call(text, self._each(place, ceiling=percent))
        return call, partial(self.rig.set, CEILING, percent, place)

    def _preset(self):
        name, seconds = (
            self.dice.choice(list(self.presets)),
            self.dice.choice((0, 0, 2)),
        )
        data = {"transition": seconds} if seconds else {}
        call = Call(
            f"recall {name} {data or ''}: {self.presets[name]}",
            self.presets[name],
            Kind.PRESET,
            fade=seconds,
            waits=not seconds,
        )
        return call, partial(recall, self.rig, name, **data)

    def _restore(self):
        place = self.dice.choice(self.places)
        values = {name: self.value_of(name) for name in self.settings}
        settings = values | {"source": as_state(self.rig, "source", values["source"])}
        backup = partial_backup(self.rig, **settings)
        call = Call(
            f"restore {label(place)}: {settings}", {place: values}, Kind.RESTORE
        )
        return call, partial(self.rig.action, "apply_settings", place, settings=backup)

    def _action(self):
        place = self.dice.choice(self.places)
        button = {"lvp919": "take", "mcs": "identify"}.get(self.model, "auto_adjust")
        # A change of source may leave take mode for a moment, and a cut for good.
        takes = self._began_in_take_mode
        call = Call(
            f"press {button} on {label(place)}",
            {place: {}},
            Kind.TAKE if takes else Kind.VALUES,
            refusable=not (takes and self.rig.units[place - 1].take_mode),
        )
        return call, partial(self.rig.set, f"button.{button}", None, place)
