blueprint:
  name: "Video Wall: notify of a problem"
  description: >-
    Sends a notification when a line has been down, or a unit missing, for some time, and
    another when all is well again. Both also appear in Home Assistant's own notifications.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    problem:
      name: Line
      description: The problem sensor of a line. Make one automation for each line.
      selector:
        entity:
          filter:
            integration: video_wall
            domain: binary_sensor
            device_class: problem
    after:
      name: Notify after
      description: A problem that is over sooner sends nothing.
      default: { minutes: 5 }
      selector:
        duration:
    recipients:
      name: Recipients
      description: Phones and other notify entities.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            domain: notify
    other_actions:
      name: Other actions
      description: These run for both notifications, and can use the variables title and message.
      default: []
      selector:
        action:
    problem_text:
      name: Text for a problem
      description: The names of the missing units follow it.
      default: Not answering
      selector:
        text:
    all_well_text:
      name: Text for its end
      default: All is well again.
      selector:
        text:

# One run follows one problem to its end, also across a reload of the line.
mode: single
max_exceeded: silent
variables:
  problem: !input problem
triggers:
  - trigger: state
    entity_id: !input problem
    to: "on"
  - trigger: homeassistant
    event: start
  - trigger: event
    event_type: automation_reloaded
conditions:
  - condition: state
    entity_id: !input problem
    state: "on"
actions:
  - variables:
      title: "{{ device_name(problem) }}"
      recipients: !input recipients
      text: !input problem_text
      message: ""
      reported: []
  - repeat:
      sequence:
        - wait_template: "{{ is_state(problem, 'off') }}"
          timeout: !input after
        # The sensor is unavailable while its line is reloading or disabled.
        - wait_template: "{{ has_value(problem) }}"
        - variables:
            missing: "{{ state_attr(problem, 'missing') }}"
        - if: "{{ is_state(problem, 'on') and (not message or missing | difference(reported) != []) }}"
          then:
            - variables:
                message: "{{ text }}: {{ missing | join(', ') or title }}"
                reported: "{{ reported + missing }}"
            - &notify
              sequence:
                - action: persistent_notification.create
                  data:
                    notification_id: "{{ this.entity_id }}"
                    title: "{{ title }}"
                    message: "{{ message }}"
                - if: "{{ recipients | count > 0 }}"
                  then:
                    - action: notify.send_message
                      target:
                        entity_id: "{{ recipients }}"
                      data:
                        title: "{{ title }}"
                        message: "{{ message }}"
                      continue_on_error: true
                - sequence: !input other_actions
                  continue_on_error: true
        - alias: Wait until all is well, or another unit is missing
          wait_template: >-
            {{ is_state(problem, 'off')
               or (state_attr(problem, 'missing') or []) | difference(reported) != [] }}
      until: "{{ is_state(problem, 'off') }}"
  - alias: A problem that was not reported needs no word of its end
    condition: "{{ message != '' }}"
  - variables:
      message: !input all_well_text
  - *notify
