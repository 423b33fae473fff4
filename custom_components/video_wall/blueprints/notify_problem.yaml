blueprint:
  name: "Video Wall: notify of a problem"
  description: >-
    Sends a notification when a line has been down, or a unit has been missing or without its
    set-up, for some time, and another when all is well again. Both also appear in Home Assistant's own notifications.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    problem:
      name: Line
      description: The problem sensor of a line or a group. Make one automation for each.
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
    setup_lost_text:
      name: Text for a lost set-up
      description: The names of the units that have lost it follow it.
      default: Set-up lost
      selector:
        text:
    all_well_text:
      name: Text for its end
      default: All is well again.
      selector:
        text:

# One run follows one problem to its end, also across a reload of the line. After a restart,
# a new run takes over from the note of what was reported.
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
actions:
  - variables:
      title: "{{ device_name(problem) }}"
      recipients: !input recipients
      texts:
        missing: !input problem_text
        setup_lost: !input setup_lost_text
      message: ""
  - alias: Read the note. A new problem starts a new one, if the last ended unseen
    action: video_wall.note_reported
    data:
      problem: "{{ problem }}"
      automation: "{{ this.entity_id }}"
      faults: >-
        {{ [] if trigger.from_state | default(none) and trigger.from_state.state == 'off' else none }}
    response_variable: note
  - condition: "{{ is_state(problem, 'on') or note.faults != [] }}"
  - repeat:
      sequence:
        - wait_template: "{{ is_state(problem, 'off') }}"
          timeout: !input after
        # The sensor is unavailable while its line is reloading or disabled.
        - wait_template: "{{ has_value(problem) }}"
        - if: "{{ is_state(problem, 'on') }}"
          then:
            - variables:
                faults: >-
                  {% set found = namespace(faults=['problem']) %}
                  {% for kind in texts %}
                    {% for unit in state_attr(problem, kind) or [] %}
                      {% set found.faults = found.faults + [kind ~ ': ' ~ unit] %}
                    {% endfor %}
                  {% endfor %}
                  {{ found.faults }}
                is_news: "{{ faults | difference(note.faults) != [] }}"
            # A restart has also cleared Home Assistant's own notification.
            - condition: "{{ is_news or not message }}"
            - variables:
                message: >-
                  {% for kind in texts if state_attr(problem, kind) -%}
                    {{ '. ' if not loop.first }}{{ texts[kind] }}: {{ state_attr(problem, kind) | join(', ') }}
                  {%- else -%}
                    {{ texts.missing }}: {{ title }}
                  {%- endfor %}
            - action: video_wall.note_reported
              data:
                problem: "{{ problem }}"
                automation: "{{ this.entity_id }}"
                faults: "{{ faults | union(note.faults) }}"
              response_variable: note
            - &show
              action: persistent_notification.create
              data:
                notification_id: "{{ this.entity_id }}"
                title: "{{ title }}"
                message: "{{ message }}"
            - condition: "{{ is_news }}"
            - &send
              sequence:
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
        - alias: Wait until all is well, or there is another fault
          wait_template: >-
            {% set found = namespace(news=false) %}
            {% for kind in texts %}
              {% for unit in state_attr(problem, kind) or [] if kind ~ ': ' ~ unit not in note.faults %}
                {% set found.news = true %}
              {% endfor %}
            {% endfor %}
            {{ is_state(problem, 'off') or found.news }}
      until: "{{ is_state(problem, 'off') }}"
  - alias: A problem that was not reported needs no word of its end
    condition: "{{ note.faults != [] }}"
  - action: video_wall.note_reported
    data:
      problem: "{{ problem }}"
      automation: "{{ this.entity_id }}"
      faults: []
  - variables:
      message: !input all_well_text
  - *show
  - *send
