blueprint:
  name: "Video Wall: brightness follows the light"
  description: Dims a wall at night and brightens it by day, by the sun or a light sensor.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    walls:
      name: Brightness
      description: The brightness of each processor or display to adjust.
      selector:
        entity:
          multiple: true
          filter:
            integration: video_wall
            domain: number
    light:
      name: Light
      description: The sun, or a sensor that measures lux.
      default: sun.sun
      selector:
        entity:
          filter:
            - domain: sun
            - domain: sensor
              device_class: illuminance
    darkest:
      name: Brightness in the dark
      default: 20
      selector:
        number: { min: 1, max: 100, unit_of_measurement: "%" }
    brightest:
      name: Brightness in full light
      default: 100
      selector:
        number: { min: 1, max: 100, unit_of_measurement: "%" }
    full_lux:
      name: Full light
      description: The sensor reading that counts as full light. For the sun it is 30° up.
      default: 10000
      selector:
        number: { min: 10, max: 100000, mode: box, unit_of_measurement: lx }
    deadband:
      name: Deadband
      description: >-
        Smaller changes are left out, so that a wavering sensor does not pump the picture.
        The levels for the dark and for full light are always reached.
      default: 8
      selector:
        number: { min: 0, max: 50, unit_of_measurement: "%" }
    interval:
      name: Least interval
      description: A first change is made at once. The next waits this long.
      default: 60
      selector:
        number: { min: 0, max: 3600, mode: box, unit_of_measurement: s }
    safe_level:
      name: Brightness without a sensor
      description: >-
        Used once the sensor has had no reading for a minute. 0 means the brightness in
        the dark.
      default: 0
      selector:
        number: { min: 0, max: 100, unit_of_measurement: "%" }

# One run waits behind the present one, and then reads the newest light.
mode: queued
max: 2
max_exceeded: silent
variables:
  chosen: !input walls
  walls: "{{ chosen.replace(',', ' ').split() if chosen is string else chosen }}"
  light: !input light
  given:
    darkest: !input darkest
    brightest: !input brightest
    full_lux: !input full_lux
    deadband: !input deadband
    safe_level: !input safe_level
  darkest: "{{ given.darkest | float }}"
  brightest: "{{ given.brightest | float }}"
  full_lux: "{{ given.full_lux | float }}"
  deadband: "{{ given.deadband | float }}"
  safe_level: "{{ given.safe_level | float }}"
triggers:
  # A sensor that is dead already has no change to show.
  - trigger: homeassistant
    event: start
  - trigger: event
    event_type: automation_reloaded
  - trigger: state
    entity_id: !input light
  - trigger: state
    entity_id: !input walls
    from: [unavailable, unknown]
  # The light may have changed while a wall, or one of its units, was blacked out.
  - &wall_is_lit
    id: lit
    trigger: state
    entity_id: !input walls
    attribute: dark
    from: true
    to: false
actions:
  - variables:
      lit: "{{ trigger.id | default('') == 'lit' }}"
  - &let_it_fade_in
    alias: Let the walls that have just been lit finish their fades
    wait_template: "{{ not (lit and walls | select('is_state_attr', 'fading', true) | list) }}"
    timeout: 600
  - wait_template: >-
      {{ (state_attr(light, 'elevation') if light.startswith('sun.') else states(light))
         | is_number }}
    timeout: 60
  - variables:
      reading: >-
        {{ (state_attr(light, 'elevation') if light.startswith('sun.') else states(light))
           | float(none) }}
      # The eye judges light by ratio, hence the logarithm. Dusk ends 6° below the horizon.
      daylight: >-
        {{ none if reading is none
           else (reading + 6) / 36 if light.startswith('sun.')
           else log([reading, 1] | max, full_lux) }}
      percent: >-
        {{ (safe_level or darkest) if daylight is none
           else darkest + (brightest - darkest) * ([0, daylight | float, 1] | sort)[1] }}
      # In the dark a sensor wavers by two lux or so, which is a large ratio.
      slack: >-
        {{ 0 if not deadband or daylight is none or not 0 < daylight | float < 1
           else deadband if light.startswith('sun.')
           else deadband + (brightest - darkest) | abs * log(1 + 2 / reading, full_lux) }}
      changes: >-
        {% set found = namespace(changes=[]) %}
        {% for wall in walls %}
          {% set top = state_attr(wall, 'max') | float(100) %}
          {% set ceiling = state_attr(wall, 'ceiling') | float(top) %}
          {% set level = ([1, (percent / 100 * top) | round, ceiling] | sort)[1] | int %}
          {% set present = states(wall) | float(state_attr(wall, 'brightest') | float(-top)) %}
          {% set step = (level - present) | abs %}
          {# A wall at zero has been blacked out on purpose, and a fade is a cue. #}
          {% if step > 0 and step >= slack / 100 * top
                and states(wall) != 'unavailable'
                and not (state_attr(wall, 'dark') or state_attr(wall, 'fading')) %}
            {% set found.changes = found.changes + [{'wall': wall, 'level': level}] %}
          {% endif %}
        {% endfor %}
        {{ found.changes }}
  - condition: template
    value_template: "{{ changes | length > 0 }}"
  - repeat:
      for_each: "{{ changes }}"
      sequence:
        # The walls before this one may have taken seconds, so look again.
        - condition: template
          value_template: >-
            {{ not (state_attr(repeat.item.wall, 'dark')
                    or state_attr(repeat.item.wall, 'fading')) }}
        - action: number.set_value
          continue_on_error: true
          target:
            entity_id: "{{ repeat.item.wall }}"
          data:
            value: "{{ repeat.item.level }}"
  - alias: Catching up needs no rest, and another wall may be waiting for its turn
    condition: template
    value_template: "{{ not lit }}"
  - alias: Rest for the interval, unless a wall comes out of a black-out
    wait_for_trigger: *wall_is_lit
    timeout:
      seconds: !input interval
  - variables:
      lit: "{{ wait.trigger is not none }}"
  - *let_it_fade_in
