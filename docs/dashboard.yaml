# A dashboard of stock cards. Paste it into the raw configuration editor, and put in your entity IDs.
title: Video wall
views:
  - title: Walls
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - type: heading
            heading: Stage wall
            icon: mdi:wall
          - type: picture-entity
            entity: image.lvp605_layout
            show_name: false
            show_state: false
          - type: tile
            entity: select.lvp605_source
            name: Source
            hide_state: true
            features:
              - type: select-options
          - type: tile
            entity: number.lvp605_brightness
            name: Brightness
            features:
              - type: numeric-input
          - type: tile
            entity: switch.lvp605_pip
            name: PIP
            tap_action: { action: toggle }
          - type: tile
            entity: switch.lvp605_freeze
            name: Freeze
            tap_action: { action: toggle }
          - type: tile
            entity: select.lvp605_pip_source
            name: PIP source
            hide_state: true
            features:
              - type: select-options
          - type: tile
            entity: select.lvp605_pip_mode
            name: PIP mode
            hide_state: true
            features:
              - type: select-options
      - type: grid
        cards:
          - type: heading
            heading: Arena wall
            icon: mdi:view-grid
          - type: picture-entity
            entity: image.lvp919_layout
            show_name: false
            show_state: false
          - type: tile
            entity: select.lvp919_source
            name: Source
            hide_state: true
            features:
              - type: select-options
          - type: tile
            entity: number.lvp919_brightness
            name: Brightness
            features:
              - type: numeric-input
          - type: tile
            entity: switch.lvp919_pip
            name: PIP
            tap_action: { action: toggle }
          - type: tile
            entity: button.lvp919_take
            name: Take
            hide_state: true
            tap_action: { action: toggle }
          - type: tile
            entity: select.lvp919_switch_mode
            name: Switch mode
            hide_state: true
            features:
              - type: select-options
          - type: tile
            entity: select.lvp919_preview_source
            name: Preview
            hide_state: true
            features:
              - type: select-options
      - type: grid
        cards:
          - type: heading
            heading: Lobby displays
            icon: mdi:monitor-multiple
            badges:
              - entity: sensor.display_wall_displays_answering
          - type: tile
            entity: media_player.display_wall
            name: All displays
            icon_tap_action: { action: toggle }
            features:
              - type: media-player-source
              - type: media-player-volume-slider
            grid_options: { columns: 12 }
          - type: tile
            entity: media_player.display_1
            name: Display 1
            state_content: [state, source]
            icon_tap_action: { action: toggle }
          - type: tile
            entity: media_player.display_2
            name: Display 2
            state_content: [state, source]
            icon_tap_action: { action: toggle }
          - type: tile
            entity: media_player.display_3
            name: Display 3
            state_content: [state, source]
            icon_tap_action: { action: toggle }
          - type: tile
            entity: media_player.display_4
            name: Display 4
            state_content: [state, source]
            icon_tap_action: { action: toggle }
          - type: heading
            heading: Reception wall
            icon: mdi:wall
          - type: tile
            entity: select.four_input_lvp_source
            name: Source
            hide_state: true
            features:
              - type: select-options
          - type: tile
            entity: number.four_input_lvp_brightness
            name: Brightness
            features:
              - type: numeric-input
          - type: heading
            heading: Street sign
            icon: mdi:billboard
          - type: tile
            entity: select.lvp615_source
            name: Source
            hide_state: true
            features:
              - type: select-options
          - type: tile
            entity: number.lvp615_brightness
            name: Brightness
            features:
              - type: numeric-input
