blueprint:
  name: "Video Wall: opening hours"
  description: >-
    Turns walls on at opening time and off at closing time. A wall that was unreachable
    then catches up when it is back.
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

mode: parallel
max: 100
variables:
  chosen: !input walls
  walls: "{{ chosen.replace(',', ' ').split() if chosen is string else chosen }}"
  opens: !input opens
  closes: !input closes
  days: !input days
triggers:
  - trigger: time
    at:
      - !input opens
      - !input closes
  - trigger: homeassistant
    event: start
  - trigger: state
    entity_id: !input walls
    from: [unavailable, unknown]
    to: ["on", "off"]
    # The displays of a chain come back one by one.
    for: { seconds: 10 }
actions:
  - variables:
      is_open: >-
        {% set day = timedelta(days=1) %}
        {% set start = today_at(opens) if today_at(opens) <= now() else today_at(opens) - day %}
        {% set length = (today_at(closes) - today_at(opens)) % day or day %}
        {{ now() < start + length
           and ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'][start.weekday()] in days }}
  - action: "homeassistant.turn_{{ 'on' if is_open else 'off' }}"
    target:
      entity_id: "{{ trigger.entity_id if trigger.platform == 'state' else walls }}"
