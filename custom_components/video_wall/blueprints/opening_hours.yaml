blueprint:
  name: "Video Wall: opening hours"
  description: >-
    Turns walls on at opening time and off at closing time. A wall or a unit that was
    unreachable catches up when it is back.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    walls:
      name: Walls
      description: Displays, chains and processors, or their dimmers.
      selector:
        entity:
          multiple: true
          filter:
            - integration: video_wall
              domain: media_player
            - integration: video_wall
              domain: light
    opens:
      name: Opening time
      default: "09:00:00"
      selector:
        time:
    closes:
      name: Closing time
      description: A time before the opening time means the next day.
      default: "18:00:00"
      selector:
        time:
    days:
      name: Days
      description: The days on which you open.
      default: [mon, tue, wed, thu, fri, sat]
      selector:
        select:
          multiple: true
          mode: list
          options:
            - { value: mon, label: Monday }
            - { value: tue, label: Tuesday }
            - { value: wed, label: Wednesday }
            - { value: thu, label: Thursday }
            - { value: fri, label: Friday }
            - { value: sat, label: Saturday }
            - { value: sun, label: Sunday }
    preset:
      name: Preset to open with
      description: >-
        Recalled once at each opening, after the walls are turned on. Pick one for each
        line, or none to open with the look that you closed with.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            integration: video_wall
            domain: scene

mode: parallel
max: 200
trigger_variables:
  opens: !input opens
  closes: !input closes
variables:
  chosen: !input walls
  walls: "{{ chosen.replace(',', ' ').split() if chosen is string else chosen }}"
  days: !input days
  preset: !input preset
  presets: "{{ preset.replace(',', ' ').split() if preset is string else preset or [] }}"
triggers:
  - id: on_time
    trigger: time
    at:
      - !input opens
      - !input closes
  # Home Assistant drops a time that the clocks skip. This fires at the jump instead.
  - trigger: template
    value_template: >-
      {% set day, minute = timedelta(days=1), timedelta(minutes=1) %}
      {% set skipped = now().utcoffset() - as_local(utcnow() - minute).utcoffset() %}
      {% set latest = [(now() - today_at(opens)) % day, (now() - today_at(closes)) % day] | min %}
      {{ skipped > timedelta() and latest < skipped + minute }}
  - trigger: homeassistant
    event: start
  - id: lost
    trigger: state
    entity_id: !input walls
    to: unavailable
  - id: back
    trigger: state
    entity_id: !input walls
    from: unavailable
    # The displays of a chain come back one by one.
    for: { seconds: 10 }
conditions:
  - alias: Act only once on a time that the clocks repeat
    condition: template
    value_template: "{{ not (trigger.id == 'on_time' and now().fold) }}"
  # A reload also makes a wall unavailable, but marks that state as restored, and is over
  # within a minute. So a short outage is told by its start, and a long one by its length.
  - alias: A reload is no outage
    condition: template
    value_template: >-
      {% if trigger.id == 'lost' %}
        {{ trigger.from_state is not none and 'restored' not in trigger.to_state.attributes }}
      {% elif trigger.id == 'back' %}
        {{ trigger.to_state is not none
           and trigger.to_state.last_changed - trigger.from_state.last_changed >= timedelta(minutes=1) }}
      {% else %}
        true
      {% endif %}
actions:
  - variables:
      targets: "{{ [trigger.entity_id] if trigger.platform == 'state' else walls }}"
      away: "{{ targets | select('is_state', 'unavailable') | list }}"
      units: []
      units_away: []
  - &apply_opening_hours
    alias: Turn the walls that can be reached on or off
    sequence:
      - variables:
          reachable: "{{ targets | reject('is_state', 'unavailable') | list }}"
          # The units of the whole lines among them. The device of a whole line has the ID
          # of its config entry as its identifier.
          units: >-
            {% set found = namespace(units=units) %}
            {% for wall in reachable
               if ('video_wall', config_entry_id(wall)) in device_attr(wall, 'identifiers') | default([], true) %}
              {% for unit in integration_entities('video_wall')
                 if unit != wall and unit.split('.')[0] == wall.split('.')[0]
                 and config_entry_id(unit) == config_entry_id(wall) %}
                {% set found.units = found.units + [unit] %}
              {% endfor %}
            {% endfor %}
            {{ found.units }}
          units_away: "{{ units | select('is_state', 'unavailable') | list | union(units_away) }}"
          # A time has passed if the clock says so, or said so before it was set back.
          open_since: >-
            {% set day = timedelta(days=1) %}
            {% macro passed(time) %}
              {{- 'yes' if time <= now() or time.timestamp() <= now().timestamp() -}}
            {% endmacro %}
            {% set start = today_at(opens) if passed(today_at(opens)) else today_at(opens) - day %}
            {% set length = (today_at(closes) - today_at(opens)) % day or day %}
            {{ start.timestamp() if not passed(start + length)
               and ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'][start.weekday()] in days else none }}
      - condition: "{{ reachable | count > 0 }}"
      - action: "homeassistant.turn_{{ 'on' if open_since else 'off' }}"
        target:
          entity_id: "{{ reachable }}"
        continue_on_error: true
      - variables:
          # A scene's state is the time of its last recall. Going by that, a restart or an
          # outage makes up for a missed opening, but does not undo the day's changes.
          due: >-
            {% set found = namespace(presets=[]) %}
            {% for scene in presets if open_since %}
              {% set line = config_entry_id(scene) %}
              {% if (trigger.platform is none or as_timestamp(states(scene), 0) < open_since)
                    and (line in reachable | map('config_entry_id') or line not in walls | map('config_entry_id')) %}
                {% set found.presets = found.presets + [scene] %}
              {% endif %}
            {% endfor %}
            {{ found.presets }}
      - condition: "{{ due | count > 0 }}"
      - action: scene.turn_on
        target:
          entity_id: "{{ due }}"
        continue_on_error: true
  - alias: A run by hand waits for nothing
    condition: "{{ trigger.platform is not none }}"
  - if: "{{ away | count > 0 }}"
    then:
      - alias: Wait for the others. One that takes longer sets off the trigger "back"
        wait_template: "{{ away | select('is_state', 'unavailable') | list == [] }}"
        timeout: { minutes: 1 }
      - delay: { seconds: 10 }
      - variables:
          targets: "{{ away }}"
      - *apply_opening_hours
  - condition: "{{ units | count > 0 }}"
  - alias: A unit that has only just stopped answering is not unavailable yet
    delay: { seconds: 30 }
  - variables:
      units_away: >-
        {{ units | select('is_state', 'unavailable') | reject('is_state_attr', 'restored', true)
           | list | union(units_away) }}
      units: []
  - alias: Have each unit that was away catch up by itself
    repeat:
      while: "{{ units_away | count > 0 }}"
      sequence:
        - alias: Within a day, the next opening or closing time takes over
          wait_template: "{{ units_away | reject('is_state', 'unavailable') | list != [] }}"
          timeout: { days: 1 }
          continue_on_timeout: false
        - delay: { seconds: 10 }
        - variables:
            targets: "{{ units_away | reject('is_state', 'unavailable') | list }}"
            units_away: "{{ units_away | reject('in', targets) | list }}"
        - *apply_opening_hours
