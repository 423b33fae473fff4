blueprint:
  name: "Video Wall: switch source by voice"
  description: >-
    Teaches Assist "switch the stage wall to HDMI", for every screen that is exposed to
    it, and with your own input names.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    sentences:
      name: Sentences
      description: >-
        Each needs `{source}`, and `{name}` unless there is only one wall. They go before
        Assist's own sentences, so avoid verbs such as "set" that those use.
      default:
        - "[please] switch [the] {name} to {source}"
        - "[please] switch to {source}"
        - "[请](把|将){name}切换(到|为){source}"
        - "{name}切换(到|为){source}"
        - "切换(到|为){source}"
      selector:
        text:
          multiple: true

mode: parallel
triggers:
  - trigger: conversation
    command: !input sentences
actions:
  - action: video_wall.switch_by_name
    # One template for both, since one each would turn an input called 1.10 into 1.1.
    data: "{{ {'name': trigger.slots.name | default(''), 'source': trigger.slots.source} }}"
    response_variable: answer
  - set_conversation_response: "{{ answer.speech }}"
