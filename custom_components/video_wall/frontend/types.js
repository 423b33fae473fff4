/** Types only: what the card uses of Home Assistant, and what `card/` sends it. */

/**
 * @typedef {object} EntityState
 * @property {string} entity_id
 * @property {string} state
 * @property {Attributes} attributes
 *
 * @typedef {object} Attributes
 * @property {string} [friendly_name]
 * @property {boolean} [assumed_state]
 * @property {number} [supported_features]
 * @property {string} [source]
 * @property {string[]} [source_list]
 * @property {string[]} [options]
 * @property {number} [volume_level]
 * @property {boolean} [is_volume_muted]
 * @property {number} [max]
 * @property {string[]} [missing]
 * @property {string[]} [setup_lost]
 * @property {string[]} [on_air]
 * @property {string | null} [last_recalled]
 *
 * @typedef {(key: string, values?: Record<string, string>) => string} Localize
 *
 * @typedef {object} Connection
 * @property {(on: (message: Message) => void, command: object, options: object) => Promise<() => Promise<void>>} subscribeMessage
 * @property {(type: string, listener: () => void) => void} addEventListener
 * @property {(type: string, listener: () => void) => void} removeEventListener
 *
 * @typedef {object} Hass
 * @property {Record<string, EntityState>} states
 * @property {Record<string, {platform?: string, device_id?: string}>} entities
 * @property {Record<string, {identifiers: [string, string][]}>} devices
 * @property {string} language
 * @property {boolean} connected
 * @property {Connection} connection
 * @property {{is_admin: boolean}} [user]
 * @property {(command: object) => Promise<unknown>} callWS
 * @property {(domain: string, service: string, data: object, target: object, notify: boolean, respond: boolean) => Promise<{response?: Record<string, unknown>}>} callService
 * @property {(category: string, integration?: string) => Promise<Localize>} loadBackendTranslation
 * @property {(entity: EntityState, state?: string) => string} formatEntityState
 */

/**
 * @typedef {object} Config
 * @property {string} entity
 * @property {string} [name]
 * @property {number} fade In seconds.
 * @property {boolean} [hide_presets]
 */

/**
 * @typedef {{width: number, height: number}} Size
 * @typedef {Size & {x: number, y: number}} Rect
 * @typedef {Record<string, string>} Labels The name of each input, by its key.
 * @typedef {{column: number, row: number}} Place
 * @typedef {{columns: number, places: Record<string, Place>}} Arrangement
 *
 * @typedef {object} Picture A processor's output, in its own pixels.
 * @property {Size} canvas
 * @property {Rect} area The part of the canvas that the LEDs show.
 * @property {Size} leds How many show it. An LVP919 may stretch it over them.
 * @property {{window: Rect, role: string, lines: string[]}[]} boxes
 * @property {Rect | null} output
 * @property {Rect | null} crop Its part of the input, while it shows only a part.
 * @property {{window: Rect | null, source: string | null, assumed: boolean} | null} pip
 *
 * @typedef {{rect: Rect, room: Size}} Placeable A window, and what it must lie within.
 * @typedef {{port: number | null, output: Placeable, crop: Placeable | null}} Output
 * @typedef {{mode: string, red: number, green: number, blue: number}} TextKey
 *
 * @typedef {object} UnitSetup What a model lacks is null or empty.
 * @property {string | null} resolution
 * @property {string[]} resolutions Those that can be chosen.
 * @property {string[]} layouts In which it can cut the picture over its own outputs.
 * @property {boolean | null} mosaic Whether an LVP605's crop is in effect.
 * @property {TextKey | null} text_key
 * @property {Output[]} outputs
 *
 * @typedef {object} Details
 * @property {number | null} number A display's ID.
 * @property {boolean} booting
 * @property {boolean} dark Whether its level is 0.
 * @property {boolean} black Whether it is in a black-out.
 * @property {number | null} trim In percent of the whole line's brightness.
 * @property {string[]} held The keys whose values cannot apply yet.
 * @property {Labels} labels
 * @property {Picture | null} picture
 * @property {UnitSetup | null} setup For administrators.
 *
 * @typedef {{id: string, allowed: boolean}} EntityRef
 * @typedef {{id: string, device_name: string, entities: Record<string, EntityRef>}} Device
 * @typedef {"processors" | "displays"} Kind
 * @typedef {"power" | "source" | "overlay" | "brightness" | "picture" | "sound"} Part
 * @typedef {{id: string, name: string, units: string[]}} Zone A group within a chain.
 * @typedef {Zone & {kind: Kind, arrangement: Arrangement | null}} Section
 *   A group's part of one line.
 *
 * @typedef {object} Preset
 * @property {string} id That of its scene.
 * @property {boolean} allowed
 * @property {string} name That of its scene, which the user may have changed.
 * @property {string} saved_as The name by which actions know it.
 * @property {number} position Among all of its line's, from 1.
 * @property {boolean} shown Whether it gets a chip.
 * @property {Part[]} parts
 * @property {boolean} whole Whether it is for all units, and not for picked ones.
 * @property {string[]} lacks The units without which it is incomplete.
 * @property {Record<string, Record<string, unknown>>} looks The settings of each unit.
 * @property {boolean} has_unseen Whether it holds units that the user may not read.
 *
 * @typedef {object} Description
 * @property {Kind | "group"} kind
 * @property {string | null} model
 * @property {Labels} labels Those of the card's own entity.
 * @property {Device} target The device of the card's own entity.
 * @property {Device} line The whole line's device, a lone processor or a group.
 * @property {Device[]} units
 * @property {Preset[]} presets In their order.
 * @property {boolean} may_edit Whether the user may save and edit presets.
 * @property {Arrangement | null} arrangement
 * @property {boolean} may_arrange
 * @property {Zone[]} zones
 * @property {Section[]} sections
 *
 * @typedef {{wall?: Description | null, details: Record<string, Details>}} Message
 */

/**
 * @typedef {object} Context What every part of the card is drawn from.
 * @property {import("./model/wall.js").Wall} wall
 * @property {import("./strings/index.js").Translate} t
 * @property {number} fade The seconds that a black-out or a preset takes. 0 is a cut.
 * @property {(work: () => Promise<unknown>) => Promise<boolean>} run
 *   Do something, show why if it fails, and tell whether it worked.
 * @property {(work: () => Promise<unknown>) => Promise<void>} track
 *   Do something, and show progress if it is slow. `run` does that too.
 * @property {boolean} isWorking Whether something slow is under way.
 * @property {(dialog: Dialog | null) => void} show Open a dialog, or close it.
 * @property {() => void} redraw
 *
 * @typedef {object} View What one kind of wall puts on the card.
 * @property {import("./dom.js").Child} stage
 * @property {import("./dom.js").Child[] | null} controls
 * @property {import("./dom.js").Child} [emergency] A button that stays in sight.
 * @property {import("./model/wall.js").Unit[]} [tapped] The units that are selected.
 *
 * @typedef {object} Dialog
 * @property {(context: Context) => import("./dom.js").Template} view
 */

export {};
