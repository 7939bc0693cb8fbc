"""Tables: cells from CSV or XLSX, then columns by their headings, then rows in a hierarchy."""
