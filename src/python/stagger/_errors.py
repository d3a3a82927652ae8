class StaggerError(RuntimeError):
    """A run that cannot go on, or a tool or library that is missing."""

    __module__ = "stagger"


class ProgramError(ValueError):
    """A fault in a stencil program. The message shows the line; both numbers count from 1."""

    __module__ = "stagger"
    line: int
    column: int
