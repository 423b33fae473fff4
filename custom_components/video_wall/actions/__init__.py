"""The actions `video_wall.*`.

Start with `register`, whose tables list each action with its fields and the function
that runs it. Those functions stand in the other modules, by subject. They read their
fields through `call_fields`, and then call the client, which checks the values against
the model. A new action also needs `services.yaml`, `icons.json` and the translations.
"""
