"""Draws an operator's calls at random: what is called, and what that asks of each unit.

A toggle or a step asks for something that depends on what its entity shows.
"""

from functools import partial

from homeassistant.setup import async_setup_component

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
from .model_light import trimmed
from .story import CHOSEN, Call, Kind, OfLine

TRIM, GAP = "number.brightness_trim", "number.power_on_gap"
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
SLOW_FADE = 40
THEMES = (
    ("line_level", "ceiling", "ceiling", "trim"),
    ("dark", "slow_fade", "source"),
    ("ceiling", "slow_fade", "source"),
    ("ceiling", "gap", "standby", "wake"),
    ("pip", "preset", "swap"),
    ("pip", "source", "source"),
)
"""Calls that bear on each other. Among all the rest, they would seldom meet."""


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
        self._focus = None

    def _weights(self):
        is_chain = self.model == "mcs"
        return {
            "value": 4,
            "level": 3,
            "line_level": 0.3,
            "dark": 0.3,
            "source": 0.5,
            "pip": 0.3 * ("pip" in self.settings),
            "scene": 1,
            "dimmer": 3,
            "toggle": 2,
            "step": 1,
            "player": 0.7 if is_chain else 2,
            "fade": 3,
            "slow_fade": 0.3,
            "black_out": 0 if is_chain else 2,
            "ceiling": 1,
            "trim": 1,
            "preset": 3,
            "restore": 2,
            "action": 0 if self.model == "lvp615" else 1.5,
            "standby": 0.3 * is_chain,
            "wake": 0.3 * is_chain,
            "gap": 0.3 * is_chain,
            "swap": 0.3 * is_chain,
        }

    def plot(self):
        """Return the draws of a story, each to be made when its turn comes.

        Half of all stories keep to a theme, in its order or in any, and to one unit
        and the whole line.
        """
        dice, weights, count = self.dice, self._weights(), self.dice.randint(2, 6)
        if dice.random() < 0.5:
            self._focus = None
            names = dice.choices(list(weights), list(weights.values()), k=count)
        else:
            self._focus = dice.choice(self.places)
            themes = [[name for name in theme if weights[name]] for theme in THEMES]
            theme = dice.choice([each for each in themes if len(each) > 2])
            names = theme if dice.random() < 0.6 else dice.choices(theme, k=count)
        return [getattr(self, f"_{name}") for name in names]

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
        return self.dice.choice(
            [p for p in places if self._focus in (None, p) or not p]
        )

    def _units(self, place):
        return self.places if place == LINE else [place]

    def _each(self, place, **wants):
        return dict.fromkeys(self._units(place), wants)

    def _brightness(self, place, level, share=None):
        """Return what a level asks of a unit. The whole line's is yet to be trimmed."""
        if place != LINE or level in (0, CHOSEN):
            return level
        return OfLine(share or level / top(self.rig))

    def _want(self, name, value, place):
        return self._brightness(place, value) if name == "brightness" else value

    def set(self, name, value, place):
        shown = as_state(self.rig, name, value)
        given = value if isinstance(value, bool) else shown
        call = Call(
            f"set {name} of {label(place)} to {shown}",
            self._each(place, **{name: self._want(name, value, place)}),
            refusable=name == "freeze",
        )
        return call, partial(self.rig.set, ENTITIES[name], given, place)

    def set_level(self, level, place, context=None):
        call, _ = self.set("brightness", level, place)
        data = {"entity_id": self.rig.entity_id(BRIGHTNESS, place), "value": level}
        action = self.rig.hass.services.async_call
        return call, partial(action, "number", "set_value", data, True, context)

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

    def _line_level(self):
        return self.set("brightness", self.dice.randint(30, top(self.rig)), LINE)

    def _dark(self):
        return self.set("brightness", 0, self._place(BRIGHTNESS))

    def _source(self):
        return self.set("source", self.value_of("source"), self._place(SOURCE))

    def _pip(self):
        return self.set("pip", self.dice.random() < 0.8, self._place(ENTITIES["pip"]))

    def _standby(self):
        place = self._place(SCREEN)
        call = Call(f"put {label(place)} in standby", self._each(place, power=False))
        return call, partial(self.rig.set, SCREEN, False, place)

    def _wake(self):
        """Draw a scene that turns displays on, and gives them an input."""
        states, wants = [], {}
        for place in self._units(self._place(SCREEN)):
            for name in ("power", "source"):
                state = as_state(self.rig, name, value := self.value_of(name))
                if self.rig.state(ENTITIES[name], place) != state:
                    states.append(((ENTITIES[name], place), state))
                    wants.setdefault(place, {})[name] = value
        if not states:
            return self._standby()
        call = Call(f"a scene sets {wants}", wants)
        return call, partial(apply_scene, self.rig, states)

    def _gap(self):
        seconds = self.dice.choice((0, 1, 3))
        call = Call(f"set the power-on gap to {seconds} s", {}, gap=seconds)
        return call, partial(self.rig.set, GAP, seconds, LINE)

    def _swap(self):
        place = self._place("button.pip_swap")
        call = Call(f"press swap on {label(place)}", {place: {}}, doomed=True)
        return call, partial(self.rig.set, "button.pip_swap", None, place)

    async def snapshot(self, levels):
        """Save all the dimmers in a scene. Return the call that puts them back."""
        hass = self.rig.hass
        for component in ("homeassistant", "scene"):
            assert await async_setup_component(hass, component, {})
        dimmers = [self.rig.entity_id(DIMMER, p) for p in (LINE, *self.places)]
        data = {"scene_id": "before", "snapshot_entities": dimmers}
        await hass.services.async_call("scene", "create", data, True)
        wants = {place: {"brightness": level} for place, level in levels.items()}
        data = {"entity_id": "scene.before"}
        call = Call(f"restore a snapshot of the dimmers: {levels}", wants)
        return call, partial(hass.services.async_call, "scene", "turn_on", data, True)

    def _scene(self):
        name, own = (
            self.dice.choice(("brightness", "source")),
            self.dice.choice(self.places),
        )
        values = {
            place: self.value_of(name) for place in self.dice.sample((LINE, own), 2)
        }
        if name == "brightness" and self._is_given(values[own], own, values[LINE]):
            return self._level()
        states = [
            ((ENTITIES[name], p), as_state(self.rig, name, v))
            for p, v in values.items()
        ]
        text = " and ".join(f"{label(place)} {state}" for (_, place), state in states)
        # Home Assistant leaves out an entity that shows its state already.
        made = {
            p for (entity, p), state in states if self.rig.state(entity, p) != state
        }
        asked = {p: self._want(name, value, p) for p, value in values.items()}
        wants = {
            p: {name: asked.get(p, asked[LINE])}  # Named, even if it is left out.
            for p in self.places
            if made & {p, LINE}
        }
        call = Call(f"a scene sets {name}: {text}", wants, leaves_out=own not in made)
        return call, partial(apply_scene, self.rig, states)

    def _is_given(self, level, place, line_level):
        """Return whether the whole line's level gives a unit this one anyway.

        In a scene, that leaves it open which of the two the unit has chosen.
        """
        trims = range(10, 101)
        if (shown := self.rig.state(TRIM, place)).isdigit():
            trims = [int(shown)]
        share = line_level / top(self.rig)
        return any(level in trimmed(share, trim, top(self.rig)) for trim in trims)

    def _dimmed_to(self, place, brightness):
        level = level_of(self.rig, brightness)
        return self._brightness(place, level, brightness / FULL)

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
                (
                    "turn_on",
                    self._dimmed_to(place, brightness),
                    {"brightness": brightness},
                ),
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
            level = self._dimmed_to(place, max(0, min(FULL, shown + step)))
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
        level = self.dice.choice((0, self.value_of("brightness")))
        return self._fade_to(level, self.dice.choice(FADES))

    def _slow_fade(self):
        return self._fade_to(self.dice.randint(1, 64), SLOW_FADE)

    def _fade_to(self, level, seconds):
        place = self._place(SCREEN)
        data = {"brightness_pct": 100 * level / top(self.rig), "duration": seconds}
        text = f"fade {label(place)} to {level} in {seconds} s"
        wants = self._each(place, brightness=self._brightness(place, level))
        call = Call(text, wants, fade=seconds)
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
        place, percent = self._place(CEILING), self.dice.choice((25, 25, 50, 100, 100))
        text = f"set the ceiling of {label(place)} to {percent}%"
        call = Call(text, self._each(place, ceiling=percent))
        return call, partial(self.rig.set, CEILING, percent, place)

    def _trim(self):
        place, percent = self._place(TRIM), self.dice.choice((50, 80, 95, 100))
        text = f"set the trim of {label(place)} to {percent}%"
        call = Call(text, self._each(place, trim=percent))
        return call, partial(self.rig.set, TRIM, percent, place)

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
