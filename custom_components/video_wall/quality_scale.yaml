# A self-assessment. Home Assistant does not grade custom integrations.
rules:
  # Bronze
  action-setup: done
  appropriate-polling: done
  brands:
    status: done
    comment: The icon is in the integration's own brand folder.
  common-modules: done
  config-flow:
    status: done
    comment: >-
      The names of the inputs share one description, in place of one each. Besides the
      connection, the entry's data has two facts of its set-up that are no options: the
      line's number, and whether the user insisted on the model.
  config-flow-test-coverage: done
  dependency-transparency:
    status: done
    comment: The only requirement is serialx. The protocol client is in this repository.
  docs-actions: done
  docs-conditions:
    status: exempt
    comment: The integration provides no conditions.
  docs-high-level-description:
    status: done
    comment: It names the makers. Links to their sites could not be checked.
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers:
    status: exempt
    comment: The integration provides no triggers.
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure:
    status: done
    comment: The LVP615 is not known to answer, so the flow only checks its port, and says so.
  test-before-setup:
    status: todo
    comment: >-
      Left unmet on purpose. Set-up retries back off to ten minutes, too slow for a wall
      that is switched off every night, so the entry loads with unavailable entities and
      reconnects by itself.
  unique-config-entry: done

  # Silver
  action-exceptions:
    status: done
    comment: >-
      Two cannot raise. A dimmer's transition outlives its call, so a failure is logged.
      switch_by_name responds with the failure, for a voice assistant to say.
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable:
    status: done
    comment: >-
      A preset's scene shows nothing of a device. It stays available, so that a recall
      names the unit that is away. Of an LVP615, which never answers, only the connection
      is watched.
  integration-owner:
    status: todo
    comment: >-
      A code owner is a GitHub account, and the project has none until it is published.
      Filling in codeowners is one of the release steps.
  log-when-unavailable: done
  parallel-updates: done
  reauthentication-flow:
    status: exempt
    comment: >-
      The devices have no credentials. A key in a proxy's port URL is changed with
      Reconfigure.
  test-coverage:
    status: done
    comment: >-
      CI holds the total above 95%, not each module. The RFC 2217 transport is only tested
      end to end, against ser2net.

  # Gold
  devices: done
  diagnostics: done
  discovery:
    status: exempt
    comment: >-
      The manuals describe no announcement on the network, and a serial adapter's USB IDs
      say nothing of what is behind it.
  discovery-update-info:
    status: exempt
    comment: Nothing is discovered on the network.
  docs-data-update: done
  docs-examples:
    status: todo
    comment: >-
      The blueprints come with the integration. Listing them on the blueprint exchange
      needs a public address, and is one of the release steps.
  docs-known-limitations: done
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: done
    comment: >-
      New displays are added as they appear. Processors cannot be listed, so the user
      gives their IDs.
  entity-category: done
  entity-device-class: done
  entity-disabled-by-default: done
  entity-translations: done
  exception-translations: done
  icon-translations:
    status: done
    comment: An entity has no icon where its device class, other than enum, gives one.
  reconfiguration-flow: done
  repair-issues: done
  stale-devices:
    status: done
    comment: A silent display may only be unplugged, so the user deletes it.

  # Platinum
  async-dependency: done
  inject-websession:
    status: exempt
    comment: The integration makes no HTTP requests.
  strict-typing: done
