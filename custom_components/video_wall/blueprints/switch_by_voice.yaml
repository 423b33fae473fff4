blueprint:
  name: "Video Wall: operate by voice"
  description: >-
    Teaches Assist to operate every wall that is exposed to it, in English and Chinese:
    "put HDMI on the main wall", "black out the main wall", "set the main wall to 25
    percent", "freeze the main wall", "recall Sermon on the main wall" and "what is on
    the main wall?"
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    sentences:
      name: More sentences for switching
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
  - trigger: video_wall.sentence
  - trigger: conversation
    command: !input sentences
actions:
  - variables:
      speaker: >-
        {{ {'device_id': trigger.device_id, 'language': trigger.user_input.language,
            'user_id': trigger.user_input.context.user_id} }}
  - if: "{{ trigger.platform == 'conversation' }}"
    then:
      - action: video_wall.switch_by_name
        # One template for all, since one each would turn an input called 1.10 into 1.1.
        data: "{{ dict(speaker, name=trigger.slots.name | default(''), source=trigger.slots.source) }}"
        response_variable: answer
    else:
      - action: video_wall.obey_sentence
        data: "{{ dict(speaker, sentence=trigger.sentence) }}"
        response_variable: answer
  - set_conversation_response: "{{ answer.speech }}"
