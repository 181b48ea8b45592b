"""Each message names the cause and a remedy, in the coordinator's own words."""


class RitzscapeError(Exception):
    """The base of all the others."""


class InputError(RitzscapeError, ValueError):
    """The request is wrong."""


class NotFoundError(InputError):
    """An id names nothing."""


class ConflictError(InputError):
    """The request does not suit the catalog as it stands."""


class AccessError(RitzscapeError):
    """The token is missing or wrong."""


class UnavailableError(RitzscapeError):
    """The program, the coordinator or one of its parts is out of reach."""


class RunError(RitzscapeError):
    """The runs reached no steady state."""
