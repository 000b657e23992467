"""The ``tailwise`` command. Its subcommands are the public interface of this package."""

__all__: list[str] = []
