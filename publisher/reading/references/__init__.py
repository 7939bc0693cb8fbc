"""What lets a reader locate, cite and use a record or title."""

from publisher.reading.references.formats import CSV_COLUMNS, RIS_TYPE, csv_row, ris, ris_chunks
from publisher.reading.references.reference import SourceReference, reference

__all__ = ["CSV_COLUMNS", "RIS_TYPE", "SourceReference", "csv_row", "reference", "ris", "ris_chunks"]
