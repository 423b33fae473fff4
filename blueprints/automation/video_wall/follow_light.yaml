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

mode: restart
variables:
  walls: !input walls
  light: !input light
  darkest: !input darkest
  brightest: !input brightest
  full_lux: !input full_lux
triggers:
  - trigger: state
    entity_id: !input light
  - trigger: state
    entity_id: !input walls
    from: [unavailable, unknown]
conditions:
  - "{{ has_value(light) }}"
actions:
  - variables:
      # The eye judges light by ratio, hence the logarithm. Dusk ends 6° below the horizon.
      daylight: >-
        {{ (state_attr(light, 'elevation') + 6) / 36 if light.startswith('sun.')
           else log([states(light) | float, 1] | max, full_lux) }}
      percent: "{{ darkest + (brightest - darkest) * ([0, daylight, 1] | sort)[1] }}"
  - repeat:
      for_each: "{{ walls }}"
      sequence:
        - variables:
            level: >-
              {{ [1, (percent / 100 * state_attr(repeat.item, 'max') | float(100)) | round] | max }}
        # A wall at zero has been blacked out on purpose.
        - condition: template
          value_template: "{{ states(repeat.item) not in ('unavailable', '0', level | string) }}"
        - action: number.set_value
          continue_on_error: true
          target:
            entity_id: "{{ repeat.item }}"
          data:
            value: "{{ level }}"
