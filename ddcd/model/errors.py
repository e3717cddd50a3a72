"""The errors and warnings that ddcd raises on purpose."""


class InputError(ValueError):
    """The input cannot be used. Each of `problems` says where, why, and what to do."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class ArgumentError(InputError, TypeError):
    """A public function was given an argument of the wrong type."""


class InputWarning(UserWarning):
    """The input can be used, but is probably not what was meant."""
