// The shapes of the data that the page's modules pass to each other, for `tsc`. It holds no code.
// dispatcher.py and page_machine.py make the replies that are described here.

/**
 * A deck in the list. A deck of the user's own has a `key`, under which the browser stores it.
 * @typedef {object} Deck
 * @property {string} name
 * @property {string} text
 * @property {string} machine
 * @property {string} [group] The heading that a deck from the catalogue is listed under.
 * @property {string} [title]
 * @property {string} [watch] The variables that Storage shows first.
 * @property {string} [exercise] The exercise of a course that the deck answers.
 * @property {string} [note] What the page says whenever it shows the deck.
 * @property {string} [key]
 * @property {boolean} [fromLink]
 * @property {string} [file] The name of the file that the deck was opened from.
 * @property {{name: string, checksum: string}} [source] The catalogue's deck that it was copied
 *   from.
 */

/**
 * The settings of the panel that belong to one deck.
 * @typedef {{switches: number[], breakpoints: number[], watch: string}} PanelSettings
 */

/** @typedef {number | "real" | "full"} Speed A number counts statements a second. */

/**
 * @typedef {object} Machine
 * @property {string} name
 * @property {string} language
 * @property {number[]} switches
 * @property {number[]} lights
 * @property {boolean} hasClock
 * @property {boolean} takesDigits Whether the lengths of its numbers can be chosen.
 */

/**
 * The measurements of a card in thousandths of an inch, and how each character is punched.
 * @typedef {object} CardCode
 * @property {{width: number, height: number, outline: string, columns: number[],
 *   rows: Record<string, number>, hole: {width: number, height: number}}} card
 * @property {Record<string, number[] | undefined>} punches
 * @property {Record<string, string | undefined>} printed
 */

/**
 * @typedef {object} Hello
 * @property {Deck[]} decks
 * @property {number} first The index of the deck that a new visitor sees.
 * @property {boolean} isFirstRequested Whether the command line named that deck.
 * @property {Machine[]} machines
 * @property {CardCode} code
 * @property {{deckBytes: number, elements: number}} bounds
 */

/**
 * @typedef {object} Outline
 * @property {[number, number][]} statements The first and last card of each executable statement.
 * @property {{card: number, switch: number}[]} switchTests
 * @property {string[]} devices
 * @property {Record<number, string>} punchedAs The cards that are not punched as they were typed.
 * @property {number[]} digits The lengths of a real and an integer, where the deck can set them.
 */

/**
 * @typedef {object} Diagnostic
 * @property {"error" | "warning" | "note"} severity
 * @property {number | null} card
 * @property {boolean} typed Whether it is about a line that was typed for ACCEPT.
 * @property {number | null} column
 * @property {string} message
 * @property {string | null} ibm
 * @property {string | null} fix
 * @property {boolean} [isOld] Whether the deck has been edited since the run that gave it.
 */

/** @typedef {{digits: string, minus?: boolean, octal?: boolean}} StoredField */

/**
 * A row of the Storage pane: a heading, an array, or a value.
 * @typedef {object} StorageRow
 * @property {string} [heading]
 * @property {string} [name]
 * @property {string} [unit]
 * @property {boolean} [labelled] Whether the unit's name goes before the variable's.
 * @property {string | null} [value]
 * @property {StoredField[]} [fields]
 * @property {string} [problem]
 * @property {boolean} [element]
 * @property {string} [array]
 * @property {number} [length]
 * @property {[number, number] | null} [shown]
 */

/**
 * The machine's state after a request. The page itself adds `request` and `keepOutput`.
 * @typedef {object} Report
 * @property {"load" | "run" | "step" | "type" | "look"} request
 * @property {boolean} [keepOutput] Set on a load that follows an edit, which leaves the paper.
 * @property {"empty" | "rejected" | "ready" | "stopped" | "breakpoint" | "paused" | "waiting" |
 *   "ended"} state
 * @property {Diagnostic[]} diagnostics
 * @property {number} diagnosticsLeftOut
 * @property {Record<string, string>} output
 * @property {StorageRow[]} storage
 * @property {Record<number, {tests: number, foundOn: boolean}>} switches
 * @property {Outline} [outline]
 * @property {string} [text] The deck's text, if loading has changed it.
 * @property {"exit" | "stop" | "out_of_cards" | "fault" | null} [ending]
 * @property {number} [statementsRun]
 * @property {[number, number] | null} [cards] The first and last card of the current statement.
 * @property {boolean} [partWay]
 * @property {number[]} [callers]
 * @property {string | null} [format]
 * @property {number | null} [cardRead]
 * @property {StorageRow | null} [lastStored]
 * @property {number | null} [clock]
 * @property {number[]} [lights]
 * @property {string} [pending] Printed text that a later line may yet print over.
 * @property {[number, number][][]} [strokes]
 */

/**
 * Shows the user a notice under the deck. `action` adds a button to it.
 * @typedef {{severity?: "error" | "note", action?: {label: string, run: () => void}}} NoticeOptions
 * @typedef {(words: string, options?: NoticeOptions) => void} Notify
 */

/**
 * Gives the number that a card has after an edit, or null if the edit removed the card.
 * @typedef {(card: number) => number | null} CardMove
 */

export {};
