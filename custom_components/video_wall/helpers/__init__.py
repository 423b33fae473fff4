"""What the platforms, the actions, voice and the card share.

Start with `errors`. Its decorator turns an error of the client into one that Home
Assistant shows in the user's language, with the user's names for devices and inputs.
`scene_calls` makes the calls of an ordinary scene one request.
`usb_adapters` tells USB serial adapters apart, for the set-up and for a repair.
"""
