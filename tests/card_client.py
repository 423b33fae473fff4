"""The card's end of the WebSocket, for users with different rights."""

import asyncio

from pytest_homeassistant_custom_component.common import CLIENT_ID, MockUser


class CardClient:
    """Keeps what the server has told it, as the card does."""

    def __init__(self, socket, user=None):
        self.socket = socket
        self.user = user
        self.wall = None
        self.details = {}
        self._events = []

    async def ask(self, kind, **data):
        await self.socket.send_json_auto_id({"type": kind, **data})
        while (message := await self.socket.receive_json())["type"] == "event":
            self._events.append(event := message["event"])
            if "wall" in event:
                self.wall, self.details = event["wall"], {}
            self.details |= event["details"]
        return message

    async def news(self, after=3):
        """Return the messages since the last time, once some seconds have passed."""
        await asyncio.sleep(after)
        await self.ask("ping")
        events, self._events = self._events, []
        return events

    async def subscribe(self, entity_id):
        answer = await self.ask("video_wall/subscribe", entity_id=entity_id)
        assert answer["success"], answer
        await self.news(0)
        return answer["id"]

    async def plan(self, entity_id, text):
        return await self.ask("video_wall/plan_restore", entity_id=entity_id, text=text)

    async def arrange(self, entity_id, columns, **places):
        cells = {name: {"column": x, "row": y} for name, (x, y) in places.items()}
        return await self.ask(
            "video_wall/arrange", entity_id=entity_id, columns=columns, places=cells
        )


async def connect(hass, hass_ws_client, entities=None):
    """Connect as the administrator, or as a user with these entity permissions."""
    if entities is None:
        return CardClient(await hass_ws_client(hass))
    user = MockUser().add_to_hass(hass)
    user.mock_policy({"entities": entities})
    refresh_token = await hass.auth.async_create_refresh_token(user, CLIENT_ID)
    token = hass.auth.async_create_access_token(refresh_token)
    return CardClient(await hass_ws_client(hass, token), user)
