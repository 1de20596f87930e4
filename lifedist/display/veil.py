"""Keep an explorer from giving away the prediction that is asked for before it.

The two are outputs of different cells, and on Colab of different documents. Only the
kernel sees both, so it remembers that a prediction is waiting for its explorer.
"""

from IPython import get_ipython

_waiting = False


def order() -> None:
    """Have the next explorer of this notebook veiled."""
    global _waiting
    _waiting = get_ipython() is not None


def take() -> bool:
    """Whether the explorer being made follows a prediction."""
    global _waiting
    veiled, _waiting = _waiting, False
    return veiled


def over(plot: str) -> str:
    """Fold the plot away. The answer to the prediction opens it, as a slider does."""
    return (
        '<details class="ld-veil"><summary>Make your prediction first, or open the '
        f"plot now</summary>{plot}</details>"
    )
