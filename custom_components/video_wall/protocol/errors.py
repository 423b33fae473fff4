"""Everything that can go wrong, as types."""

from typing import ClassVar, override


class VideoWallError(Exception):
    """Base of the client's errors.

    `reason` is a stable key for the message, and `details` fills its blanks.
    """

    reason: str

    def __init__(self, **details: object) -> None:
        """Keep the details."""
        super().__init__()
        self.details = details

    @override
    def __str__(self) -> str:
        """Describe the error for a log."""
        details = ", ".join(f"{name}: {value}" for name, value in self.details.items())
        return self.reason.replace("_", " ") + (f" ({details})" if details else "")


class InvalidRequestError(VideoWallError):
    """The request breaks a rule of the model, so nothing was sent."""

    def __init__(self, reason: str, **details: object) -> None:
        """Name the rule."""
        super().__init__(**details)
        self.reason = reason


class PortError(VideoWallError):
    """The port is not open."""

    reason = "port_closed"


class CannotOpenError(PortError):
    """The port will not open."""

    reason = "cannot_open"


class PortInUseError(CannotOpenError):
    """Another program holds the port."""

    reason = "port_in_use"


class PortNotReadyError(CannotOpenError):
    """Whatever provides the port has yet to start."""

    reason = "proxy_not_ready"


class TelnetModeError(VideoWallError):
    """The bridge is in telnet mode, which damages every frame that holds FF."""

    reason = "telnet_mode"


class NoReplyError(VideoWallError):
    """The device did not answer."""

    reason = "no_reply"


class EchoOnlyError(NoReplyError):
    """Only our own requests came back."""

    reason = "echo_only"


class UnitsMissingError(NoReplyError):
    """Some units answered, and others did not."""

    reason = "units_missing"


class NotDeliveredError(NoReplyError):
    """The network did not carry the command."""

    reason = "not_delivered"


class MayStillRunError(NoReplyError):
    """The command may be waiting somewhere from where it cannot be called back."""

    reason = "may_still_run"


class UnfinishedError(VideoWallError):
    """A sequence of commands stopped half way, and could not be undone."""

    reason = "unfinished"


class WentOnAirError(VideoWallError):
    """A source that was meant for the preview went on air, and was put back."""

    reason = "went_on_air"


class RefutedError(VideoWallError):
    """An inferred command has proved wrong for this unit, so it was not sent."""

    reason = "refuted"


class NotConfirmedError(VideoWallError):
    """The device's status does not show the result of the command."""

    reason = "not_confirmed"


class QueueFullError(VideoWallError):
    """Too many actions are waiting for the unit."""

    reason = "queue_full"


class SomeDisplaysFailedError(VideoWallError):
    """A command to a whole chain failed on part of it."""

    reason = "some_displays_failed"


class SomeUnitsFailedError(VideoWallError):
    """A command to several units failed on some, which have no display IDs."""

    reason = "some_units_failed"


class AllUnitsFailedError(VideoWallError):
    """A command to the units of several lines failed on each."""

    reason = "all_units_failed"


class NotLoadedError(VideoWallError):
    """A unit's line is not running."""

    reason = "line_not_loaded"


class SetupNotRestoredError(VideoWallError):
    """A unit cannot be sent a part of its remembered set-up."""

    reason = "setup_not_restored"


class SpareNotRestoredError(VideoWallError):
    """A spare has taken another unit's place, but not its settings."""

    reason = "spare_not_restored"


class UnitsLeftOutError(VideoWallError):
    """A line's backup has been restored, but for units that the line no longer has."""

    reason = "units_left_out"


class StoppedError(VideoWallError):
    """The line was closed before the request was done."""

    reason = "stopped"


class UnexpectedError(VideoWallError):
    """A fault in this client. The log has its traceback."""

    reason = "unexpected"


class RefusedError(VideoWallError):
    """The device answered with a refusal."""

    reason = "refused"
    transient: ClassVar[bool] = False
    """Whether the same request may well succeed in a moment."""


class FrameLengthError(RefusedError):
    """The request arrived with the wrong length."""

    reason = "refused_length"
    transient = True


class ProtocolViolationError(RefusedError):
    """The device does not understand the request."""

    reason = "refused_protocol"


class ChecksumError(RefusedError):
    """The request arrived damaged."""

    reason = "refused_checksum"
    transient = True


class BusyError(RefusedError):
    """The device is still carrying out something else."""

    reason = "refused_busy"
    transient = True


class CollisionError(RefusedError):
    """Another controller spoke at the same time."""

    reason = "refused_collision"
    transient = True


class NoInputCardError(RefusedError):
    """The input card is not fitted."""

    reason = "refused_no_input_card"


class PassThroughCardError(RefusedError):
    """The input card only passes its signal through."""

    reason = "refused_pass_through_card"


class InputCardStateError(RefusedError):
    """The input card is in the wrong state."""

    reason = "refused_input_card_state"


class OutOfRangeError(RefusedError):
    """A value is outside the device's range."""

    reason = "refused_out_of_range"


class WrongModeError(RefusedError):
    """The command does not apply in the present mode."""

    reason = "refused_wrong_mode"


class DisplayControllerError(RefusedError):
    """The display's own controller failed."""

    reason = "refused_display_controller"


class SerialControllerError(RefusedError):
    """The display's serial controller failed."""

    reason = "refused_serial_controller"


class UnsupportedError(RefusedError):
    """This display lacks the feature."""

    reason = "refused_unsupported"


class BadParameterError(RefusedError):
    """The display does not accept the value."""

    reason = "refused_bad_parameter"


class UnknownRefusalError(RefusedError):
    """The device gave "unknown error", or a code that no manual lists."""

    reason = "refused_unknown"
