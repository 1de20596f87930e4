"""The search for the maximum of any family's likelihood, for many samples at once.

``starts`` picks a few members, and ``climb`` goes uphill from each, on the ``surface``
of the likelihood. ``summits`` confirms the ends and takes the highest, ``ridges`` tests
a doubtful one, and ``diagnosis`` says why there is no maximum.
"""
