name: Report from real hardware
description: Something went wrong, or a command that is only inferred turned out to work.
body:
  - type: dropdown
    id: model
    attributes:
      label: Model
      options: [LVP605, Four-input LVP, LVP919, LVP615, MCS display chain]
    validations:
      required: true
  - type: input
    id: hardware
    attributes:
      label: Exact model, firmware and connection
      description: What the label and the Info screen say, and the adapter or bridge.
    validations:
      required: true
  - type: textarea
    id: story
    attributes:
      label: What you did, what the wall did, and what Home Assistant showed
    validations:
      required: true
  - type: textarea
    id: self_test
    attributes:
      label: Self-test report
      description: >-
        Under Developer tools, Actions, perform video_wall.self_test on the unit's screen,
        and paste its response here, or attach it as a file. It only reads, unless you turn
        on Confirm. That tells us much more, but the audience will see it. The report holds
        no host, port, key or network address.
  - type: textarea
    id: diagnostics
    attributes:
      label: Diagnostics
      description: >-
        Repeat it, then within a few seconds choose Download diagnostics in the line's menu
        under Settings, Devices & services, Video Wall, and drop the file here. It holds
        only the last 400 frames. Hosts and keys are redacted. A debug log is not: it
        contains host names, so read it before you share it.
    validations:
      required: true
