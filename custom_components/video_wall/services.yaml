set_window:
  target:
    entity:
      integration: video_wall
      domain: media_player
      device_class: receiver
  fields:
    window:
      required: true
      selector:
        select:
          translation_key: window
          options:
            - output
            - crop
            - pip_main
            - pip_sub
    x:
      example: 0
      selector:
        number:
          min: 0
          max: 16384
          mode: box
          unit_of_measurement: px
    y:
      example: 0
      selector:
        number:
          min: 0
          max: 16384
          mode: box
          unit_of_measurement: px
    width:
      example: 960
      selector:
        number:
          min: 1
          max: 4096
          mode: box
          unit_of_measurement: px
    height:
      example: 540
      selector:
        number:
          min: 1
          max: 4096
          mode: box
          unit_of_measurement: px
    pip_mode:
      selector:
        number:
          min: 1
          max: 4
          mode: box
    port:
      selector:
        number:
          min: 1
          max: 4
          mode: box
    move_pip:
      selector:
        boolean:

set_mosaic:
  target:
    entity:
      integration: video_wall
      domain: media_player
      device_class: receiver
  fields:
    layout:
      required: true
      selector:
        select:
          custom_value: true
          options:
            - 1x2
            - 2x1
            - 1x3
            - 3x1
            - 1x4
            - 4x1
            - 2x2
    widths:
      required: true
      example: 960, 960
      selector:
        text:
    heights:
      required: true
      example: 540, 540
      selector:
        text:
    input_width:
      example: 1920
      selector:
        number:
          min: 1
          max: 16384
          mode: box
          unit_of_measurement: px
    input_height:
      example: 1080
      selector:
        number:
          min: 1
          max: 16384
          mode: box
          unit_of_measurement: px
    x:
      example: 0
      selector:
        number:
          min: 0
          max: 16384
          mode: box
          unit_of_measurement: px
    y:
      example: 0
      selector:
        number:
          min: 0
          max: 16384
          mode: box
          unit_of_measurement: px

set_mosaic_tile:
  target:
    entity:
      integration: video_wall
      domain: media_player
      device_class: receiver
  fields:
    wall_width:
      required: true
      example: 3840
      selector:
        number:
          min: 1
          max: 16384
          mode: box
          unit_of_measurement: px
    wall_height:
      required: true
      example: 2160
      selector:
        number:
          min: 1
          max: 16384
          mode: box
          unit_of_measurement: px
    x:
      required: true
      example: 0
      selector:
        number:
          min: 0
          max: 16384
          mode: box
          unit_of_measurement: px
    y:
      required: true
      example: 0
      selector:
        number:
          min: 0
          max: 16384
          mode: box
          unit_of_measurement: px
    width:
      required: true
      example: 960
      selector:
        number:
          min: 1
          max: 4096
          mode: box
          unit_of_measurement: px
    height:
      required: true
      example: 540
      selector:
        number:
          min: 1
          max: 4096
          mode: box
          unit_of_measurement: px
    port:
      selector:
        number:
          min: 1
          max: 4
          mode: box

set_text_key:
  target:
    entity:
      integration: video_wall
      domain: media_player
      device_class: receiver
  fields:
    mode:
      required: true
      selector:
        select:
          translation_key: key_mode
          options:
            - below
            - above
    red:
      required: true
      example: 16
      selector:
        number:
          min: 0
          max: 255
          mode: box
    green:
      required: true
      example: 16
      selector:
        number:
          min: 0
          max: 255
          mode: box
    blue:
      required: true
      example: 16
      selector:
        number:
          min: 0
          max: 255
          mode: box

get_settings:
  target:
    entity:
      integration: video_wall
      domain: media_player

apply_settings:
  target:
    entity:
      integration: video_wall
      domain: media_player
  fields:
    settings:
      required: true
      selector:
        object:

set_display_id:
  target:
    entity:
      integration: video_wall
      domain: media_player
      device_class: tv
  fields:
    display_id:
      required: true
      selector:
        number:
          min: 1
          max: 64
          mode: box

name_inputs:
  target:
    entity:
      integration: video_wall
      domain: media_player
  fields:
    source:
      example: HDMI
      selector:
        select:
          custom_value: true
          options:
            - { value: video_1, label: Video 1 }
            - { value: video_2, label: Video 2 }
            - { value: video_3, label: Video 3 }
            - { value: s_video, label: S-Video }
            - { value: composite, label: Composite }
            - { value: vga, label: VGA }
            - { value: vga_1, label: VGA 1 }
            - { value: vga_2, label: VGA 2 }
            - { value: dvi, label: DVI }
            - { value: dvi_1, label: DVI 1 }
            - { value: dvi_2, label: DVI 2 }
            - { value: hdmi, label: HDMI }
            - { value: hdmi_1, label: HDMI 1 }
            - { value: hdmi_2, label: HDMI 2 }
            - { value: displayport, label: DisplayPort }
            - { value: sdi, label: SDI }
            - { value: ypbpr, label: YPbPr }
            - { value: tv, label: TV }
            - { value: ext, label: EXT }
    name:
      example: Menu
      selector:
        text:
    names:
      example: '{"hdmi": "Menu", "vga": "Match"}'
      selector:
        object:
          fields:
            video_1: { label: Video 1, selector: { text: } }
            video_2: { label: Video 2, selector: { text: } }
            video_3: { label: Video 3, selector: { text: } }
            s_video: { label: S-Video, selector: { text: } }
            composite: { label: Composite, selector: { text: } }
            vga: { label: VGA, selector: { text: } }
            vga_1: { label: VGA 1, selector: { text: } }
            vga_2: { label: VGA 2, selector: { text: } }
            dvi: { label: DVI, selector: { text: } }
            dvi_1: { label: DVI 1, selector: { text: } }
            dvi_2: { label: DVI 2, selector: { text: } }
            hdmi: { label: HDMI, selector: { text: } }
            hdmi_1: { label: HDMI 1, selector: { text: } }
            hdmi_2: { label: HDMI 2, selector: { text: } }
            displayport: { label: DisplayPort, selector: { text: } }
            sdi: { label: SDI, selector: { text: } }
            ypbpr: { label: YPbPr, selector: { text: } }
            tv: { label: TV, selector: { text: } }
            ext: { label: EXT, selector: { text: } }

factory_reset:
  target:
    entity:
      integration: video_wall
      domain: media_player
      device_class: receiver
  fields:
    confirm:
      required: true
      selector:
        boolean:

calibrate_adc:
  target:
    entity:
      integration: video_wall
      domain: media_player
      device_class: receiver
  fields:
    confirm:
      required: true
      selector:
        boolean:

send_command:
  target:
    entity:
      integration: video_wall
      domain: media_player
  fields:
    command:
      required: true
      example: '0x17'
      selector:
        text:
    parameters:
      example: 05 00
      selector:
        text:

self_test:
  target:
    entity:
      integration: video_wall
      domain: media_player
  fields:
    confirm:
      selector:
        boolean:

fade:
  target:
    entity:
      integration: video_wall
      domain: media_player
  fields:
    brightness_pct:
      required: true
      example: 0
      selector:
        number:
          min: 0
          max: 100
          unit_of_measurement: "%"
    duration:
      required: true
      example: 3
      selector:
        number:
          min: 0
          max: 86400
          step: 0.1
          mode: box
          unit_of_measurement: s

black_out:
  target:
    entity:
      integration: video_wall
      domain: media_player
  fields:
    black:
      default: true
      selector:
        boolean:
    duration:
      default: 0
      example: 3
      selector:
        number:
          min: 0
          max: 86400
          step: 0.1
          mode: box
          unit_of_measurement: s

save_preset:
  target:
    entity:
      integration: video_wall
      domain: media_player
  fields:
    name:
      required: true
      example: Sermon
      selector:
        text:
    parts:
      selector:
        select:
          translation_key: parts
          multiple: true
          mode: list
          options:
            - power
            - source
            - overlay
            - brightness
            - picture
            - sound

edit_preset:
  target:
    entity:
      integration: video_wall
      domain: media_player
  fields:
    name:
      required: true
      example: Sermon
      selector:
        text:
    new_name:
      example: Talk
      selector:
        text:
    position:
      selector:
        number:
          min: 1
          max: 100
          mode: box

restore_preset:
  target:
    entity:
      integration: video_wall
      domain: media_player
  fields:
    name:
      required: true
      example: Sermon
      selector:
        text:

get_presets:
  target:
    entity:
      integration: video_wall
      domain: media_player

delete_preset:
  target:
    entity:
      integration: video_wall
      domain: media_player
  fields:
    name:
      required: true
      example: Sermon
      selector:
        text:

restore_setup:
  target:
    entity:
      integration: video_wall
      domain: media_player

replace_unit:
  target:
    entity:
      integration: video_wall
      domain: media_player
  fields:
    replaces:
      required: true
      selector:
        device:
          filter:
            integration: video_wall

note_reported:
  fields:
    problem:
      required: true
      selector:
        entity:
          filter:
            integration: video_wall
            domain: binary_sensor
            device_class: problem
    automation:
      required: true
      selector:
        entity:
          filter:
            domain: automation
    faults:
      selector:
        text:
          multiple: true

switch_by_name:
  fields:
    name:
      required: true
      example: Stage wall
      selector:
        text:
    source:
      required: true
      example: HDMI
      selector:
        text:
    device_id:
      selector:
        device:
    language:
      selector:
        language:
    user_id:
      selector:
        text:

obey_sentence:
  fields:
    sentence:
      required: true
      example: Black out the main wall
      selector:
        text:
    device_id:
      selector:
        device:
    language:
      selector:
        language:
    user_id:
      selector:
        text:
