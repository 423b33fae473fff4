"""What operators say to Assist, and what LLM agents get as tools.

Start with `intents`, which has one handler for each thing that can be asked. `answer`
runs a handler on its walls and words the outcome, `walls` finds the walls that a name
means, and `status` describes one. `sentences` has the wording in each language, for
the trigger in `trigger.py`, and `actions` lets the blueprint run an intent.

All of it works through the registries, states and actions, as an automation would. So
a unit, a whole line and a group are one case.
"""
