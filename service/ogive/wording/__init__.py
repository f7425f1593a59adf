"""Every phrase, number and date that a person reads, in each language."""

from ogive.wording.message import Message

__all__ = ["Message"]
