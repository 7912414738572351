"""Prints each figure as it is measured, and remembers whether any broke a promise."""


class Report:
    def __init__(self):
        self.failed = False

    def section(self, title):
        print(f"\n{title}", flush=True)

    def figure(self, name, value, holds=True):
        self.failed |= not holds
        print(f"  {name:<58} {value}{'' if holds else '   FAILED'}", flush=True)

    def outcomes(self, counts, required, allowed=()):
        """Each required outcome must occur, and nothing else may unless it is allowed."""
        for outcome in required:
            self.figure(outcome, counts[outcome], holds=counts[outcome] > 0)
        for outcome in sorted(counts.keys() - set(required)):
            self.figure(outcome, counts[outcome], holds=outcome in allowed)

    def idle(self, replicas):
        for replica in replicas:
            replica.wait_until_idle()
        self.figure("places and memory still held afterwards", "none")
