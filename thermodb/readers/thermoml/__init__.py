"""ThermoML, in XML or JSON: from a file to drafts, with an account of every block."""

from thermodb.readers.thermoml.article import Article, read_article
from thermodb.readers.thermoml.datasets import Planned, plan_datasets
from thermodb.readers.thermoml.ledger import Ledger, Skip
from thermodb.readers.thermoml.tree import is_thermoml

__all__ = ["Article", "Ledger", "Planned", "Skip", "is_thermoml", "plan_datasets", "read_article"]
